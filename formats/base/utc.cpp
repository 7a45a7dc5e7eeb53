#include "formats/base/utc.hpp"

#include <fmt/core.h>

#include "formats/base/text.hpp"

namespace dw {
namespace {

std::string spelled_time(UtcTime time, std::string_view between, std::string_view zone) {
    const auto midnight = std::chrono::floor<std::chrono::days>(time);
    const std::chrono::year_month_day date(midnight);
    const std::chrono::hh_mm_ss clock(time - midnight);
    return fmt::format("{:04}-{:02}-{:02}{}{:02}:{:02}:{:02}{}", int{date.year()},
                       unsigned{date.month()}, unsigned{date.day()}, between, clock.hours().count(),
                       clock.minutes().count(), clock.seconds().count(), zone);
}

// The digits at a place, or -1.
int digits_at(std::string_view text, std::size_t at, std::size_t count) {
    const auto value =
        at + count <= text.size() ? parse_unsigned(text.substr(at, count)) : std::nullopt;
    return value ? static_cast<int>(*value) : -1;
}

}  // namespace

std::string to_iso8601(UtcTime time) {
    return spelled_time(time, "T", "Z");
}

std::string to_readable(UtcTime time) {
    return spelled_time(time, " ", " UTC");
}

std::optional<UtcTime> utc_time(int year, int month, int day, int hour, int minute, int second) {
    const auto within = [](int value, int most) { return value >= 0 && value <= most; };
    if (!within(year, 9999) || !within(month, 12) || !within(day, 31) || !within(hour, 23) ||
        !within(minute, 59) || !within(second, 60)) {
        return std::nullopt;
    }
    const auto date = std::chrono::year(year) / month / day;
    if (!date.ok()) {
        return std::nullopt;
    }
    return std::chrono::sys_days(date) + std::chrono::seconds((hour * 60 + minute) * 60 + second);
}

std::optional<std::chrono::minutes> parse_utc_offset(std::string_view text) {
    if (text == "Z" || text == "UTC") {
        return std::chrono::minutes(0);
    }
    const bool sized = text.size() == 3 || text.size() == 5 || (text.size() == 6 && text[3] == ':');
    if (!sized || (text[0] != '+' && text[0] != '-')) {
        return std::nullopt;
    }
    const int hours = digits_at(text, 1, 2);
    const int minutes = text.size() == 3 ? 0 : digits_at(text, text.size() - 2, 2);
    if (hours < 0 || hours > 14 || minutes < 0 || minutes > 59) {
        return std::nullopt;
    }
    return std::chrono::minutes((hours * 60 + minutes) * (text[0] == '-' ? -1 : 1));
}

std::optional<UtcTime> parse_iso8601(std::string_view text) {
    if (text.size() < 17 || text[4] != '-' || text[7] != '-' ||
        (text[10] != 'T' && text[10] != ' ') || text[13] != ':') {
        return std::nullopt;
    }
    const bool has_seconds = text[16] == ':' && text.size() > 19;
    const auto clock = utc_time(digits_at(text, 0, 4), digits_at(text, 5, 2), digits_at(text, 8, 2),
                                digits_at(text, 11, 2), digits_at(text, 14, 2),
                                has_seconds ? digits_at(text, 17, 2) : 0);
    const auto offset = parse_utc_offset(trim(text.substr(has_seconds ? 19 : 16)));
    if (!clock || !offset) {
        return std::nullopt;
    }
    return *clock - *offset;
}

}  // namespace dw
