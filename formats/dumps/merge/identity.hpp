#pragma once

#include <string>
#include <vector>

#include "formats/evidence/sameness.hpp"

namespace dw::dumps {

// A dump with no log of its own does not even show the protocol.
[[nodiscard]] bool shows_drive(const Evidence& evidence);

// Whether all have one serial number, or there is only one.
[[nodiscard]] bool is_one_drive(const std::vector<Evidence>& drives);

// Whether two dumps were made within an hour of each other, as far as their zones allow it.
[[nodiscard]] bool same_sitting(const StatedTime& first, const StatedTime& second);

// "HGST HTE725032A7E630, serial TF655AWH", for messages.
[[nodiscard]] std::string describe(const DriveIdentity& drive);

}  // namespace dw::dumps
