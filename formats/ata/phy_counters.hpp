#pragma once

#include "formats/ata/records.hpp"

namespace dw::ata {

// Log 11h.
[[nodiscard]] std::vector<PhyCounter> decode_phy_counters(ByteView page);

[[nodiscard]] std::string_view phy_counter_name(std::uint16_t id);

}  // namespace dw::ata
