#pragma once

#include <chrono>
#include <compare>
#include <cstdint>

namespace dw {

// A logical block address: the number of a sector.
struct Lba {
    std::uint64_t value = 0;
    friend auto operator<=>(Lba, Lba) = default;
};

// Hours that the drive has been switched on, by its own count.
using PowerOnHours = std::chrono::hours;

// Time since the last power-on, as a command stamp holds it. It wraps at 2^32 ms.
using Uptime = std::chrono::milliseconds;

using UtcTime = std::chrono::sys_seconds;

}  // namespace dw
