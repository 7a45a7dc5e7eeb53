#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/evidence/evidence.hpp"

namespace dw::dumps {

// Tools differ in how they pad a model or serial, and in what they print for a byte outside ASCII.
[[nodiscard]] std::string comparable_name(std::string_view name);

enum class Sameness : std::uint8_t {
    same,      // by serial number
    possible,  // nothing that both state differs
    different,
};

[[nodiscard]] Sameness sameness(const DriveIdentity& first, const DriveIdentity& second);

// Whether all have one serial number, or there is only one.
[[nodiscard]] bool is_one_drive(const std::vector<Evidence>& drives);

// Whether two dumps were made within an hour of each other, as far as their zones allow it.
[[nodiscard]] bool same_sitting(const StatedTime& first, const StatedTime& second);

// "HGST HTE725032A7E630, serial TF655AWH", for messages.
[[nodiscard]] std::string describe(const DriveIdentity& drive);

}  // namespace dw::dumps
