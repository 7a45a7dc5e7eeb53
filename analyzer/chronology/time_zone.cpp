#include "analyzer/chronology/time_zone.hpp"

#include <cctz/time_zone.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw {
namespace {

// The offsets from UTC that a zone may stand for, in minutes.
struct Offsets {
    int west = 0;
    int east = 0;
};

constexpr Offsets anywhere{-12 * 60, 14 * 60};

struct ZoneRow {
    std::string_view name;
    Offsets offsets;
    int before_year = 10'000;  // a meaning that the time zone database has since dropped
};

constexpr auto zone_table = std::to_array<ZoneRow>({
    {"ACDT", {630, 630}},       {"ACST", {570, 570}},   {"ADT", {-180, 240}, 2008},
    {"ADT", {-180, -180}},      {"AEDT", {660, 660}},   {"AEST", {600, 600}},
    {"AKDT", {-480, -480}},     {"AKST", {-540, -540}}, {"AST", {-240, 180}},
    {"AWST", {480, 480}},       {"BST", {60, 60}},      {"CAT", {120, 120}},
    {"CDT", {-300, -240}},      {"CEST", {120, 120}},   {"CET", {60, 60}},
    {"CST", {-360, 630}, 2016}, {"CST", {-360, 480}},   {"EAT", {180, 180}},
    {"EDT", {-240, -240}},      {"EEST", {180, 180}},   {"EET", {120, 120}},
    {"EST", {-300, 660}, 2016}, {"EST", {-300, -300}},  {"GMT", {0, 0}},
    {"HDT", {-540, -540}},      {"HKT", {480, 480}},    {"HST", {-600, -600}},
    {"IDT", {180, 180}},        {"IST", {60, 330}},     {"JST", {540, 540}},
    {"KST", {540, 540}},        {"MDT", {-360, -360}},  {"MSD", {240, 240}},
    {"MSK", {180, 240}, 2015},  {"MSK", {180, 180}},    {"MST", {-420, -420}},
    {"NDT", {-150, -150}},      {"NST", {-210, -210}},  {"NZDT", {780, 780}},
    {"NZST", {720, 720}},       {"PDT", {-420, -420}},  {"PKT", {300, 300}},
    {"PST", {-480, 480}},       {"SAST", {120, 120}},   {"WAT", {60, 60}},
    {"WEST", {60, 60}},         {"WET", {0, 0}},        {"WIB", {420, 420}},
    {"WIT", {540, 540}},        {"WITA", {480, 480}},
});

std::optional<Offsets> offsets_of_abbreviation(std::string_view zone, UtcTime clock) {
    if (const auto offset = parse_utc_offset(zone)) {
        const auto minutes = static_cast<int>(offset->count());
        return Offsets{minutes, minutes};
    }
    const int year{
        std::chrono::year_month_day(std::chrono::floor<std::chrono::days>(clock)).year()};
    for (const ZoneRow& row : zone_table) {
        if (row.name == zone && year < row.before_year) {
            return row.offsets;
        }
    }
    return std::nullopt;
}

// A local time means two instants in the hour that repeats when summer time ends.
std::optional<Offsets> offsets_of_region(std::string_view name, UtcTime clock) {
    cctz::time_zone zone;
    const bool is_a_name = contains(name, "/") && !name.starts_with('/') && !contains(name, ".") &&
                           !contains(name, ":");
    if (!is_a_name || !cctz::load_time_zone(std::string(name), &zone)) {
        return std::nullopt;
    }
    const auto found = zone.lookup(cctz::civil_second(1970) + clock.time_since_epoch().count());
    const auto offset = [&](UtcTime utc) { return static_cast<int>((clock - utc).count() / 60); };
    return Offsets{std::min(offset(found.pre), offset(found.post)),
                   std::max(offset(found.pre), offset(found.post))};
}

std::optional<Offsets> offsets_of_option(std::string_view timezone, UtcTime clock) {
    if (const auto known = offsets_of_abbreviation(timezone, clock)) {
        return known->west == known->east ? known : std::nullopt;
    }
    return offsets_of_region(timezone, clock);
}

std::string offset_text(int minutes) {
    return fmt::format("UTC{}{:02}:{:02}", minutes < 0 ? '-' : '+', std::abs(minutes) / 60,
                       std::abs(minutes) % 60);
}

}  // namespace

AcquisitionTime resolve_time(const StatedTime& stated, std::string_view timezone) {
    Offsets offsets = offsets_of_abbreviation(stated.zone, stated.clock).value_or(anywhere);
    std::string remark;
    if (offsets.west != offsets.east) {
        const std::string doubt =
            stated.zone.empty()
                ? "The dump gives its local time without a zone"
                : fmt::format("The dump gives its time zone as {}", printable(stated.zone));
        const auto given = offsets_of_option(timezone, stated.clock);
        if (given && given->west >= offsets.west && given->east <= offsets.east) {
            offsets = *given;
            remark = fmt::format("{}; the examiner settled it as {}.", doubt, timezone);
        } else {
            remark =
                fmt::format("{}, which may mean anything from {} to {}. {}", doubt,
                            offset_text(offsets.west), offset_text(offsets.east),
                            given ? "The examiner's --timezone lies outside that, and was not used."
                                  : "The option --timezone settles it.");
        }
    }
    return {.earliest = stated.clock - std::chrono::minutes(offsets.east),
            .latest = stated.clock - std::chrono::minutes(offsets.west),
            .remark = remark};
}

bool is_known_timezone(std::string_view timezone) {
    return offsets_of_option(timezone, *utc_time(2020, 1, 1, 0, 0, 0)).has_value();
}

}  // namespace dw
