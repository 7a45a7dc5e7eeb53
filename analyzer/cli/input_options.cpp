#include "analyzer/cli/input_options.hpp"

#include <fmt/core.h>

#include "analyzer/cli/console.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/utc.hpp"

namespace dw::cli {

Options reading_options() {
    return {
        {.name = "log",
         .value = "LOG",
         .help = "which log a raw or hex dump holds, if it does not say: gpl:03, smart:01, "
                 "identify, nvme:01 and so on"},
        {.name = "drive", .value = "N", .help = "which drive of a file that holds several, from 1"},
    };
}

Options input_options() {
    return joined({
        reading_options(),
        {
            {.name = "acquired-at",
             .value = "TIME",
             .help = "when the logs were read, with the offset from UTC: 2025-04-10T20:39-07:00; "
                     "it outranks the time that a dump states"},
            {.name = "image",
             .value = "DISK.E01",
             .help = "an image of the same drive, whose case data and stored hashes are recorded",
             .repeatable = true},
        },
    });
}

LoadOptions load_options_from(const Arguments& arguments) {
    LoadOptions options{.on_skipped = [](const std::string& why) { warn("Left out: " + why); }};
    if (const auto name = arguments.value("log")) {
        options.log = parse_log_id(*name);
        if (!options.log) {
            throw arguments.wrong(
                "log",
                fmt::format("\"{}\" is no log. Write gpl:XX, smart:XX or nvme:XX with two hex "
                            "digits, or identify, smart-data or smart-thresholds.",
                            *name));
        }
    }
    if (const auto text = arguments.value("acquired-at")) {
        const auto time = parse_iso8601(*text);
        if (!time) {
            throw arguments.wrong(
                "acquired-at",
                fmt::format("\"{}\" is not a date and time with its offset from UTC, "
                            "such as 2025-04-11T03:39Z or 2025-04-10T20:39-07:00.",
                            *text));
        }
        options.acquired_at = {.clock = *time, .zone = "UTC", .by = StatedTime::By::examiner};
    }
    if (const auto drive = arguments.number("drive", 1, limits::members)) {
        options.drive = static_cast<std::uint32_t>(*drive);
    }
    for (const std::string& image : arguments.values("image")) {
        options.images.emplace_back(image);
    }
    return options;
}

}  // namespace dw::cli
