#include <fmt/core.h>

#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/input_options.hpp"
#include "analyzer/inspect/listing.hpp"
#include "analyzer/validate/validate.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

const LogRecord& log_asked_for(const Evidence& evidence, LogId id, const std::string& input) {
    if (const LogRecord* log = find_log(evidence, id)) {
        return *log;
    }
    std::vector<std::string> held;
    for (const LogRecord& log : evidence.logs) {
        if (log.availability == Availability::present) {
            held.push_back(to_string(log.id));
        }
    }
    throw Failure(FailureKind::unusable,
                  fmt::format("{} does not hold the log {}. It holds {}.", input, to_string(id),
                              held.empty() ? "no log" : listed(held)));
}

Exit run_inspect(const Arguments& arguments) {
    const std::string& input = arguments.operands().front();
    const LoadOptions options = load_options_from(arguments);
    const auto page = arguments.number("page", 0, 0xffff);
    if (page && !options.log) {
        throw arguments.wrong("page", "needs --log, to say of which log");
    }
    Evidence evidence = load_evidence(input, options);
    correct(evidence);  // the listing names the firmware corrections
    if (options.log) {
        list_log(evidence, log_asked_for(evidence, *options.log, input), page, print);
        return Exit::done;
    }
    for (const LogRecord& log : evidence.logs) {
        print(&log == &evidence.logs.front() ? "" : "\n");
        list_log(evidence, log, std::nullopt, print);
    }
    return Exit::done;
}

}  // namespace

Command inspect_command() {
    return {
        .name = "inspect",
        .summary = "print a log as hex, with each field and its value",
        .usage = "INPUT [--log gpl:03] [--page N]",
        .description =
            "Prints every log of the input, or the one that --log names. Offsets count bytes from "
            "the start of the log, as the sources in a report do. Values follow the standard "
            "layout; a firmware correction is named, and not applied. A line that begins with ! "
            "has a wrong checksum, or reserved bytes that are not zero.\n"
            "Empty and repeated pages take one line for each run. Another tool's reading of a log "
            "has no bytes to show.",
        .examples = {"diskwitness inspect exhibit.zip --log gpl:03",
                     "diskwitness inspect exhibit.zip --log gpl:03 --page 2"},
        .operands = {.name = "INPUT", .least = 1, .most = 1},
        .options = joined({
            reading_options(),
            {{.name = "page", .value = "N", .help = "only this 512-byte page of --log, from 0"}},
        }),
        .run = run_inspect,
    };
}

}  // namespace dw::cli
