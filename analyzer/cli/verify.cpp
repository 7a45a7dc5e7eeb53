#include "analyzer/batch/verify.hpp"

#include <fmt/core.h>

#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/input_options.hpp"
#include "analyzer/cli/reproduce.hpp"
#include "analyzer/cli/signing_options.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/signing/sealed_container.hpp"
#include "analyzer/signing/sealed_folder.hpp"
#include "analyzer/signing/signed_pdf.hpp"
#include "formats/dumps/refusal.hpp"

namespace dw::cli {
namespace {

Verification verify_path(const std::filesystem::path& path, const Trust& trust) {
    if (std::filesystem::is_directory(path)) {
        if (std::filesystem::exists(path / "bagit.txt") &&
            !std::filesystem::exists(path / "manifest.p7s")) {
            throw Failure(FailureKind::unusable,
                          fmt::format("{} is an unpacked container. Verify the ZIP file, or follow "
                                      "its VERIFY.txt.",
                                      path.string()));
        }
        return batch::is_batch_folder(path) ? batch::verify(path, trust)
                                            : verify_folder(path, trust).result;
    }
    std::error_code error;
    if (const auto size = std::filesystem::file_size(path, error);
        !error && size > limits::file_size) {
        dumps::refuse_images(read_start(path, dumps::head_size), size, path.string());
    }
    // By its name too, so that a file whose first bytes were changed fails as altered.
    const Bytes content = read_file(path);
    const bool zip = looks_like_zip(content);
    if (!zip && (looks_like_pdf(content) || path.extension() == ".pdf")) {
        return verify_pdf(content, trust);
    }
    if (zip || path.extension() == ".zip") {
        return verify_container(content, path.string(), trust);
    }
    throw Failure(FailureKind::unusable,
                  fmt::format("{} is not a container, a report folder or a PDF. To check one file "
                              "of a report, name its folder.",
                              path.string()));
}

Exit run_verify(const Arguments& arguments) {
    const std::string path = arguments.operands().front();
    Verification result = verify_path(path, trust_from(arguments));
    if (!arguments.values("reproduce").empty()) {
        reproduce(path, arguments, result);
    }
    print(describe(result, path));
    const Verdict verdict = verdict_of(result);
    return verdict == Verdict::verified    ? Exit::done
           : verdict == Verdict::untrusted ? Exit::untrusted
                                           : Exit::failed;
}

}  // namespace

Command verify_command() {
    return {
        .name = "verify",
        .summary = "check that a container, report, batch or PDF is as it was signed, and by whom",
        .usage = "PATH [--trust CERT.pem] [--reproduce INPUT...]",
        .description =
            "Names every file that was altered, removed or added, and says who signed, whether "
            "they are trusted, what a time stamp proves and whether a certificate has expired "
            "since. It uses no network.\n"
            "Exit 0 means intact, with every signer trusted. Exit 5 means intact, but with a "
            "signer who is neither in --trust nor your own identity. Exit 1 means altered, "
            "missing a part, unsigned or not reproduced.",
        .examples = {"diskwitness verify exhibit.zip --trust lab.pem",
                     "diskwitness verify report/report.pdf --trust lab.pem",
                     "diskwitness verify report --trust lab.pem --reproduce exhibit.zip"},
        .operands = {.name = "PATH", .least = 1, .most = 1},
        .options = joined({trust_options(),
                           {{.name = "reproduce",
                             .value = "INPUT",
                             .help = "analyze this evidence again, and compare report.json; the "
                                     "options below say how to read a loose dump",
                             .takes_several = true}},
                           input_options()}),
        .run = run_verify,
    };
}

}  // namespace dw::cli
