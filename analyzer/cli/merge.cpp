#include "analyzer/batch/batch.hpp"
#include "analyzer/cli/batch_options.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/signing_options.hpp"

namespace dw::cli {
namespace {

Exit run_merge(const Arguments& arguments) {
    const std::filesystem::path output = arguments.operands().front();
    const unsigned jobs = jobs_from(arguments);
    const std::optional<Signer> signer = signer_from(arguments);
    return conclude_batch(batch::merge(output, pointer_to(signer), jobs, arguments.flag("force")),
                          output);
}

}  // namespace

Command merge_command() {
    return {
        .name = "merge",
        .summary = "finish a batch that was run in shards, by writing and signing its index",
        .usage = "DIR",
        .description =
            "Checks every report first. If a shard is missing, unfinished, damaged, or was made "
            "from other inputs or options, it says which, writes no index and exits with 1.\n"
            "Like batch, it also exits with 1 when the index is written but some inputs were "
            "refused.",
        .examples = {"diskwitness merge results --key lab/key.pem --cert lab/cert.pem"},
        .operands = {.name = "DIR", .least = 1, .most = 1},
        .options = joined({{jobs_option(),
                            {.name = "force",
                             .help = "replace the signatures of a batch that is already finished"}},
                           signing_options()}),
        .run = run_merge,
    };
}

}  // namespace dw::cli
