#include <fmt/core.h>

#include "analyzer/cli/amend_options.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/shared_options.hpp"
#include "analyzer/io/read.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

void write_stamp_request(const SealedItem& item, const Arguments& arguments) {
    const std::string file = arguments.text("request");
    if (arguments.value("output")) {
        throw arguments.wrong("output", "goes with --reply; --request names its own file");
    }
    const std::filesystem::path within = std::filesystem::relative(
        std::filesystem::absolute(file), std::filesystem::absolute(arguments.operands().front()));
    if (item.is_folder() && !within.empty() && *within.begin() != "..") {
        throw arguments.wrong("request", "must lie outside the folder, which it would alter");
    }
    const Bytes request = item.stamp_request(arguments.number("signature", 1, limits::signatures));
    write_file(file, as_text(request), write_options(arguments));
    print(fmt::format(
        "Wrote {}, which holds only a hash. Take it to a time-stamp authority, and bring the\n"
        "answer back with --reply.\n",
        printable(file)));
}

Exit run_timestamp(const Arguments& arguments) {
    const std::optional<std::string> reply = arguments.value("reply");
    if (reply.has_value() == arguments.value("request").has_value()) {
        throw Failure(FailureKind::usage, "give either --request FILE.tsq or --reply FILE.tsr.");
    }
    if (reply && arguments.value("signature")) {
        throw arguments.wrong("signature", "goes with --request; a reply finds its signature");
    }
    SealedItem item(arguments.operands().front(), {});
    if (reply) {
        check_amend_output(item, arguments);
        add_to(item, item.stamp(read_file(*reply, limits::mebibyte), *reply), arguments);
    } else {
        write_stamp_request(item, arguments);
    }
    return Exit::done;
}

}  // namespace

Command timestamp_command() {
    return {
        .name = "timestamp",
        .summary = "have a signature dated by an RFC 3161 authority, without a network",
        .usage = "PATH --request FILE.tsq | PATH --reply FILE.tsr [-o COPY.zip]",
        .description =
            "PATH is a container or a report folder. First write a request, and carry it to a "
            "time-stamp authority. Then add the authority's reply. \"verify --trust-tsa\" shows "
            "that the content and the signature existed by the time in it.\n"
            "A folder gains a file. A container is never rewritten: its copy with the stamp goes "
            "to -o.",
        .examples = {"diskwitness timestamp report --request report.tsq",
                     "diskwitness timestamp report --reply report.tsr"},
        .operands = {.name = "PATH", .least = 1, .most = 1},
        .options = joined({
            {{.name = "request", .value = "FILE.tsq", .help = "write a request to this file"},
             {.name = "signature",
              .value = "N",
              .help = "the signature to be dated, from 1 (default: the newest)"},
             {.name = "reply", .value = "FILE.tsr", .help = "add the reply in this file"}},
            amend_options(),
        }),
        .run = run_timestamp,
    };
}

}  // namespace dw::cli
