#include "analyzer/cli/analysis_options.hpp"

#include <fmt/core.h>

#include "analyzer/chronology/time_zone.hpp"
#include "analyzer/cli/shared_options.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw::cli {
namespace {

Anchor parse_anchor(const Arguments& arguments, std::string_view text) {
    const std::vector<std::string_view> parts = split(text, '=');
    const auto hours = parse_unsigned(trim(parts.front()));
    const auto time = parts.size() == 2 ? parse_iso8601(trim(parts.back())) : std::nullopt;
    if (!hours || *hours > most_anchor_hours || !time) {
        throw arguments.wrong("anchor",
                              fmt::format("\"{}\" is not power-on hours and a time with its "
                                          "zone, such as 18000=2025-02-01T09:30:00Z.",
                                          printable(text)));
    }
    return {PowerOnHours{*hours}, *time};
}

}  // namespace

Options analysis_options() {
    return joined({{{.name = "timezone",
                     .value = "ZONE",
                     .help = "the zone of a dump whose own is missing or ambiguous, such as +05:30 "
                             "or America/Chicago",
                     .configurable = true}},
                   case_options()});
}

Options one_drive_options() {
    return {{.name = "anchor",
             .value = "HOURS=TIME",
             .help = "a time at which you know the drive's power-on hours; may be repeated",
             .repeatable = true},
            {.name = "same-drive",
             .help = "vouch that inputs without a serial number are of one drive"}};
}

AnalysisOptions analysis_options_from(const Arguments& arguments) {
    AnalysisOptions options{.timezone = arguments.text("timezone"),
                            .same_drive = arguments.flag("same-drive"),
                            .case_details = case_details(arguments)};
    if (!options.timezone.empty() && !is_known_timezone(options.timezone)) {
        throw arguments.wrong("timezone",
                              fmt::format("\"{}\" does not name one zone. Give an offset such as "
                                          "+05:30, or a region such as America/Chicago.",
                                          printable(options.timezone)));
    }
    for (const std::string& anchor : arguments.values("anchor")) {
        options.anchors.push_back(parse_anchor(arguments, anchor));
    }
    return options;
}

}  // namespace dw::cli
