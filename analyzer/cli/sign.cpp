#include <fmt/core.h>

#include "analyzer/cli/amend_options.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/signing_options.hpp"

namespace dw::cli {
namespace {

Exit run_sign(const Arguments& arguments) {
    SealedItem item(arguments.operands().front(), trust_from(arguments));
    check_amend_output(item, arguments);
    if (item.verification().signatures.empty()) {
        warn("it has no signature yet, so nothing shows that it is as it was first written.");
    }
    for (const SignatureCheck& earlier : item.verification().signatures) {
        if (!earlier.trusted) {
            warn(fmt::format("the earlier signer \"{}\" is not trusted: {}.",
                             earlier.certificate.name, earlier.trust_reason));
        }
    }
    add_to(item, item.countersignature(signer_from(arguments).value()), arguments);
    return Exit::done;
}

}  // namespace

Command sign_command() {
    return {
        .name = "sign",
        .summary = "add a reviewer's countersignature to a container or report folder",
        .usage = "PATH [-o COPY.zip] [--key KEY.pem]",
        .description =
            "Checks that PATH is intact, then signs the same manifest as the earlier signers did, "
            "together with the last of their signatures. The content and its identity stay as "
            "they are.\n"
            "A folder gains a file. A container is never rewritten: its copy with the new "
            "signature goes to -o.",
        .examples = {"diskwitness sign report --key reviewer/key.pem --trust examiner/cert.pem",
                     "diskwitness sign exhibit.zip -o reviewed.zip --key reviewer.p12"},
        .operands = {.name = "PATH", .least = 1, .most = 1},
        .options = joined({amend_options(), key_options(), trust_options()}),
        .run = run_sign,
    };
}

}  // namespace dw::cli
