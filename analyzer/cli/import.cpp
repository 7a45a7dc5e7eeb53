#include <fmt/core.h>

#include <filesystem>

#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/input_options.hpp"
#include "analyzer/cli/shared_options.hpp"
#include "analyzer/cli/signing_options.hpp"
#include "analyzer/signing/sealed_container.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/merge/identity.hpp"

namespace dw::cli {
namespace {

// EXHIBIT.zip for one drive; EXHIBIT-1.zip, EXHIBIT-2.zip and so on for several.
std::vector<std::filesystem::path> container_paths(const std::filesystem::path& output,
                                                   std::size_t drives) {
    std::vector<std::filesystem::path> paths(drives, output);
    for (std::size_t i = 0; drives > 1 && i < drives; ++i) {
        paths[i].replace_filename(
            fmt::format("{}-{}{}", output.stem().string(), i + 1, output.extension().string()));
    }
    return paths;
}

std::string import_summary(const std::filesystem::path& path, const Evidence& drive,
                           const std::string& identity) {
    std::string text = fmt::format("{}\n  Drive:         {}\n", printable(path.string()),
                                   dumps::describe(identity_of(drive)));
    for (const SourceFile& source : drive.sources) {
        text += fmt::format("  Source:        {} ({})\n", printable(source.name),
                            printable(source.tool.empty() ? source.kind : source.tool));
    }
    for (const ImageLink& image : drive.acquisition.images) {
        text += fmt::format("  Image:         {}\n", printable(image.name));
    }
    for (const Basis basis : {Basis::bytes, Basis::decoded}) {
        std::vector<std::string> logs;
        for (const LogRecord& log : drive.logs) {
            if (log.availability == Availability::present && log.basis == basis) {
                logs.push_back(to_string(log.id));
            }
        }
        if (!logs.empty()) {
            text += fmt::format("  {:<14} {}\n",
                                basis == Basis::bytes ? "As bytes:" : "As text:", join(logs, " "));
        }
    }
    return text + fmt::format("  Evidence hash: {}\n", identity);
}

Exit run_import(const Arguments& arguments) {
    const LoadOptions options = load_options_from(arguments);
    std::vector<Evidence> drives = load_merged(arguments.operand_paths(), options);
    if (drives.front().seal) {
        throw Failure(
            FailureKind::usage,
            fmt::format("{} is a container already. \"diskwitness analyze\" reads it, and "
                        "\"diskwitness sign\" adds a signature.",
                        arguments.operands().front()));
    }
    if (!arguments.text("item").empty() && !dumps::is_one_drive(drives)) {
        throw arguments.wrong(
            "item",
            "it names one exhibit, and the input holds several drives. Import each with --drive.");
    }
    const WriteOptions writing = write_options(arguments);
    const auto paths = container_paths(arguments.text("output"), drives.size());
    for (const std::filesystem::path& path : paths) {
        check_output_file(path, writing);
    }
    const std::optional<Signer> signer = signer_from(arguments);
    // The first takes its name last, so that not even a kill among the renames gives a set that
    // looks whole.
    FileSet containers{writing};
    std::vector<std::string> identities(drives.size());
    for (std::size_t i = drives.size(); i-- > 0;) {
        drives[i].acquisition.case_details = case_details(arguments);
        const SealedContainer sealed = seal_container(drives[i], pointer_to(signer));
        containers.add(paths[i], as_text(sealed.zip));
        identities[i] = sealed.identity;
    }
    containers.publish();
    for (std::size_t i = 0; i < drives.size(); ++i) {
        print(import_summary(paths[i], drives[i], identities[i]));
        for (const Notice& notice : drives[i].notices) {
            warn(notice.source ? drives[i].sources[*notice.source].name + ": " + notice.text
                               : notice.text);
        }
    }
    return Exit::done;
}

}  // namespace

Command import_command() {
    return {
        .name = "import",
        .summary = "seal other tools' dumps of a drive's logs in a signed container",
        .usage = "INPUT... -o EXHIBIT.zip",
        .description =
            "Keeps each input byte for byte, and recognises it by its content: smartctl's text, "
            "JSON, hex dumps and traces; the output of sg_sat_read_gplog, sg_sat_identify, hdparm, "
            "nvme-cli and skdump --save; CrystalDiskInfo exports; Guymager .info files; raw logs, "
            "also as xxd, hexdump, od or plain hex; and folders of these. Any may be compressed "
            "with gzip, bzip2 or xz. \"-\" is standard input.\n"
            "Several files of one drive make one container. A file that holds several drives gives "
            "EXHIBIT-1.zip, EXHIBIT-2.zip and so on.",
        .examples = {"diskwitness import smartctl-x.txt -o exhibit.zip --case 2025-117",
                     "diskwitness import log3.bin --log gpl:03 -o exhibit.zip",
                     "diskwitness import disk.info --image disk.E01 -o exhibit.zip"},
        .operands = {"INPUT", 1, Operands::any},
        .options = joined({output_options("EXHIBIT.zip", "the container to write"), input_options(),
                           case_options(), signing_options()}),
        .run = run_import,
    };
}

}  // namespace dw::cli
