#include "formats/dumps/smartctl/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/dumps/text/command_line.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

// "smartctl 7.4 2023-08-01 r5530 [...]", "smartctl pre-7.5 2024-...", "smartctl version 5.38".
std::optional<std::string_view> version_in_banner(std::string_view line) {
    Scanner scan(line);
    if (line.front() != 's' || !scan.take("smartctl ")) {
        return std::nullopt;
    }
    scan.take("version ");
    const std::string_view version = scan.word().substr(0, 32);
    Scanner number(version);
    number.take("pre-");
    return number.decimal() && number.take(".") ? std::optional(version) : std::nullopt;
}

// The date of the release follows its version.
std::optional<UtcTime> date_in_banner(std::string_view line) {
    Scanner scan(line);
    scan.word();
    scan.word();
    return parse_iso8601(fmt::format("{}T00:00Z", scan.word().substr(0, 10)));
}

// JSON has no such date. A build may carry its version's number from the release before it on.
std::optional<UtcTime> earliest_build_of(std::uint64_t major, std::uint64_t minor) {
    constexpr std::array<int, 6> years{2017, 2018, 2019, 2020, 2022, 2023};  // for 7.0 to 7.5
    const std::size_t newest = years.size() - 1;
    return major < 7
               ? std::nullopt
               : utc_time(years.at(major > 7 ? newest : std::min(minor, newest)), 1, 1, 0, 0, 0);
}

// "-d megaraid,3" chooses one of many disks behind one device.
std::string disk_behind_controller(const std::vector<std::string_view>& words) {
    for (const std::string_view word : words) {
        for (const std::string_view controller :
             {"raid,", "cciss,", "3ware,", "areca,", "hpt,", "jmb39x", "jms56x", "intelliprop,",
              "usbjmicron,"}) {
            if (contains(word, controller)) {
                return fmt::format(" disk {}",
                                   word.substr(word.find(',', word.find(controller)) + 1));
            }
        }
    }
    return {};
}

bool names_windows(std::string_view platform) {
    return contains(platform, "mingw") || contains(platform, "cygwin") ||
           contains(platform, "-pc-w");
}

std::optional<int> month_number(std::string_view name) {
    static constexpr std::array<std::string_view, 12> months{
        "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    const auto* found = std::find(months.begin(), months.end(), name);
    return found == months.end() ? std::nullopt
                                 : std::optional(static_cast<int>(found - months.begin()) + 1);
}

// Seconds since 1970 settle the zone that the printed time leaves open, if the two fit together.
void read_json_time(JsonValue root, Part& part) {
    const JsonValue stated = root["local_time"];
    auto& time = part.evidence.acquisition.time;
    time = parse_smartctl_time(stated["asctime"].as_string().value_or(""));
    const auto seconds = fit<std::uint32_t>(stated["time_t"].as_unsigned()).value_or(0);
    if (seconds == 0) {
        if (names_windows(root["smartctl"]["platform_info"].as_string().value_or(""))) {
            mark_windows_zone(part);
        }
        return;
    }
    const UtcTime exact{std::chrono::seconds(seconds)};
    if (time && std::chrono::abs(time->clock - exact) > std::chrono::hours(14)) {
        time.reset();
        part.evidence.notices.push_back(
            {.kind = Notice::Kind::time_refuted,
             .line = stated.line(),
             .text = fmt::format("The dump states two times that no zone reconciles, {} and "
                                 "\"{}\". Neither is used.",
                                 to_readable(exact), stated["asctime"].as_string().value_or(""))});
    } else {
        time = StatedTime{.clock = exact, .zone = "UTC"};
    }
}

}  // namespace

std::vector<SmartctlRun> smartctl_runs(Lines lines) {
    std::vector<SmartctlRun> runs;
    std::size_t start = 0;
    bool identified = false;
    for (std::size_t at = 0; at < lines.size(); ++at) {
        const std::string_view text = lines[at].text;
        const auto version = version_in_banner(text);
        const bool information = begins(text, "=== START OF INFORMATION SECTION");
        if (runs.empty() || version || (information && identified)) {
            if (!runs.empty()) {
                runs.back().lines = lines.subspan(start, at - start);
            }
            start = at;
            identified = false;
            runs.push_back({.lines = lines.subspan(at),
                            .tool = version ? fmt::format("smartctl {}", *version) : "smartctl"});
            runs.back().tool_made = version ? date_in_banner(text) : std::nullopt;
            runs.back().windows = version && names_windows(text);
            if (const auto words =
                    at > 0 ? arguments_of(lines[at - 1].text, "smartctl") : std::nullopt) {
                runs.back().device = device_in(lines[at - 1].text) + disk_behind_controller(*words);
            }
        }
        identified = identified || information;
    }
    return runs;
}

Part part_of(const SmartctlRun& run) {
    return {.tool = run.tool,
            .tool_made = run.tool_made,
            .line = run.lines.front().number,
            .device = run.device};
}

std::optional<StatedTime> parse_smartctl_time(std::string_view text) {
    Scanner scan(text);
    scan.word();
    const auto month = month_number(scan.word());
    const auto day = fit<std::uint8_t>(scan.decimal());
    const auto hour = fit<std::uint8_t>(scan.decimal());
    const auto minute = scan.take(":") ? fit<std::uint8_t>(scan.decimal()) : std::nullopt;
    const auto second = scan.take(":") ? fit<std::uint8_t>(scan.decimal()) : std::nullopt;
    const auto year = fit<std::uint16_t>(scan.decimal());
    if (!month || !day || !hour || !minute || !second || !year || *year < 1900) {
        return std::nullopt;
    }
    const auto clock = utc_time(*year, *month, *day, *hour, *minute, *second);
    if (!clock) {
        return std::nullopt;
    }
    return StatedTime{.clock = *clock, .zone = std::string(scan.rest())};
}

void mark_windows_zone(Part& part) {
    if (auto& time = part.evidence.acquisition.time; time && !time->zone.empty()) {
        time->zone += " (Windows)";
    }
}

bool is_smartctl_json(JsonValue root) {
    return root["smartctl"].is_object() || root["json_format_version"].is_array();
}

Part part_of(JsonValue root) {
    Part part{.tool = "smartctl",
              .line = root.line(),
              .device = std::string(root["device"]["info_name"].as_string().value_or(""))};
    const auto version = root["smartctl"]["version"].items();
    if (version.size() >= 2) {
        const std::uint64_t major = version[0].as_unsigned().value_or(0);
        const std::uint64_t minor = version[1].as_unsigned().value_or(0);
        part.tool += fmt::format(" {}.{}", major, minor);
        part.tool_made = earliest_build_of(major, minor);
    }
    read_json_time(root, part);
    return part;
}

}  // namespace dw::dumps
