#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/base/units.hpp"

namespace dw {

[[nodiscard]] std::string to_iso8601(UtcTime time);   // "2025-04-11T03:39:45Z"
[[nodiscard]] std::string to_readable(UtcTime time);  // "2025-04-11 03:39:45 UTC"

// Nothing for a day or a time of day that does not exist.
[[nodiscard]] std::optional<UtcTime> utc_time(int year, int month, int day, int hour, int minute,
                                              int second);

// A date and time with its offset: "2025-04-11T03:39:45Z", "2025-04-10 20:39-07:00".
[[nodiscard]] std::optional<UtcTime> parse_iso8601(std::string_view text);

// "Z", "+02", "-0700" or "+05:30", as the time to add to UTC.
[[nodiscard]] std::optional<std::chrono::minutes> parse_utc_offset(std::string_view text);

}  // namespace dw
