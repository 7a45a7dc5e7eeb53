#pragma once

// Whether two inputs are of one drive.

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/evidence/evidence.hpp"

namespace dw {

// Tools differ in how they pad a model or serial, and in what they print for a byte outside ASCII.
[[nodiscard]] std::string comparable_name(std::string_view name);

// Why the two cannot be one drive, as a clause; empty if they can.
[[nodiscard]] std::string difference(const DriveIdentity& first, const DriveIdentity& second);

enum class Sameness : std::uint8_t {
    same,      // by serial number
    possible,  // nothing that both state differs
    different,
};

[[nodiscard]] Sameness sameness(const DriveIdentity& first, const DriveIdentity& second);

}  // namespace dw
