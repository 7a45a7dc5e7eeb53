#include <fmt/core.h>

#include "analyzer/cli/build_info.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/shared_options.hpp"
#include "analyzer/cli/signing_options.hpp"
#include "analyzer/io/clock.hpp"
#include "analyzer/io/host.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/selftest/record.hpp"
#include "analyzer/signing/sealed_folder.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

ValidationRecord record_of_this_installation(const Arguments& arguments) {
    ValidationRecord record{
        .commit = std::string(build_commit()),
        .program_sha256 = sha256_hex(MappedFile("/proc/self/exe").bytes()),
        .system = this_host().kernel,
        .examiner = arguments.text("examiner"),
        .time = real_time(),
    };
    for (const std::string_view ingredient : split(trim(build_ingredients()), '\n')) {
        record.built_with.emplace_back(trim(ingredient));
    }
    return record;
}

Exit run_selftest(const Arguments& arguments) {
    const auto folder = arguments.value("output");
    if (folder) {
        check_output_folder(*folder, write_options(arguments));
    }
    ValidationRecord record = record_of_this_installation(arguments);
    record.run(analysis_answers());
    record.run(sealing_answers());
    print(record_text(record));
    if (folder) {
        std::vector<OutputFile> files{{"validation.txt", record_text(record)},
                                      {"validation.json", record_json(record)}};
        seal_files(files, pointer_to(signer_from(arguments)));
        write_folder(*folder, files, write_options(arguments));
        inform(fmt::format("wrote the validation record to {}", *folder));
    }
    return record.failures() == 0 ? Exit::done : Exit::failed;
}

}  // namespace

Command selftest_command() {
    return {
        .name = "selftest",
        .summary = "run known-answer cases on this installation, and write a validation record",
        .usage = "[-o DIR]",
        .description =
            "Decodes, orders, seals, reports and verifies fixed values and simulated drives, and "
            "compares each result with the known one. No device is touched. With -o it writes "
            "validation.txt and validation.json, signed, for the lab's files; verify checks them. "
            "Exit 1 means that a case failed, which the record then says.",
        .examples = {"diskwitness selftest -o validation --examiner \"Test Examiner\""},
        .options = joined({
            output_options("DIR", "write the signed record here", Need::optional),
            {{.name = "examiner", .value = "NAME", .help = "who ran it", .configurable = true}},
            signing_options(),
        }),
        .run = run_selftest,
    };
}

}  // namespace dw::cli
