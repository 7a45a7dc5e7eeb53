#pragma once

// What smartctl's output has in common, whatever the drive's protocol.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/dumps/kind.hpp"

namespace dw::dumps {

// The output of one call of smartctl, with whatever follows it up to the next.
struct SmartctlRun {
    Lines lines;         // never empty
    std::string tool;    // "smartctl 7.4", or "smartctl" where the banner was not kept
    std::string device;  // from the command line, where a prompt or a script's echo shows it
    std::optional<UtcTime> tool_made;
    bool windows = false;
};

// Text without a banner is one run, since people often keep only the tables.
[[nodiscard]] std::vector<SmartctlRun> smartctl_runs(Lines lines);

// An empty part with the run's tool, line and device.
[[nodiscard]] Part part_of(const SmartctlRun& run);

// What follows "Local Time is:": "Thu Oct 29 17:36:45 2020 CET". Nothing if any of it is blanked.
[[nodiscard]] std::optional<StatedTime> parse_smartctl_time(std::string_view text);

// On Windows, smartctl makes the zone from the initials of its name, so "EST" may be Egypt's. This
// marks the part's zone as one of those.
void mark_windows_zone(Part& part);

// Whether the value is a document of `smartctl --json`.
[[nodiscard]] bool is_smartctl_json(JsonValue root);

// An empty part with the document's tool, line, device and time.
[[nodiscard]] Part part_of(JsonValue root);

}  // namespace dw::dumps
