#pragma once

#include <optional>

#include "analyzer/model/analysis.hpp"

namespace dw {

// Chooses the present power-on hours from the device statistic, attribute 9 and FARM.
// `highest_stamp` is the highest believable hour stamp in the drive's logs.
[[nodiscard]] Clock ata_clock(const ata::Records& records,
                              std::optional<PowerOnHours> highest_stamp, std::uint32_t acquisition);

// Whether two counts of hours agree, given that drives update them at different moments.
[[nodiscard]] bool clocks_agree(PowerOnHours a, PowerOnHours b);

}  // namespace dw
