#include "analyzer/pipeline/analyze.hpp"

#include <fmt/core.h>

#include "analyzer/cli/analysis_options.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/input_options.hpp"
#include "analyzer/cli/report_options.hpp"
#include "analyzer/cli/shared_options.hpp"
#include "analyzer/cli/signing_options.hpp"
#include "analyzer/io/clock.hpp"
#include "analyzer/pipeline/report_json.hpp"
#include "analyzer/report/folder.hpp"
#include "analyzer/report/summary.hpp"

namespace dw::cli {
namespace {

void write_report(const Analysis& analysis, const ReportSettings& settings,
                  const Arguments& arguments) {
    const std::string folder = arguments.text("output");
    const std::optional<Signer> signer = signer_from(arguments);
    WriteOptions options = write_options(arguments);
    options.earlier_names = report_file_names();
    write_folder(folder, report_files(analysis, settings, pointer_to(signer), now()), options);
    inform(fmt::format("Wrote the {} report to {}.", signer ? "signed" : "unsigned", folder));
}

Exit run_analyze(const Arguments& arguments) {
    const AnalysisOptions options = analysis_options_from(arguments);
    std::optional<ReportSettings> settings;
    if (arguments.value("output")) {
        settings = report_settings_from(arguments);
        check_output_folder(arguments.text("output"), write_options(arguments));
    } else if (arguments.on_command_line("format")) {
        throw arguments.wrong("format",
                              "it chooses the files of a report folder, so it needs -o DIR.");
    }
    const Analysis analysis = analyze(
        load_acquisitions(arguments.operand_paths(), load_options_from(arguments)), options);
    if (settings) {
        write_report(analysis, *settings, arguments);
    }
    print(arguments.flag("json") ? report_json(analysis) : terminal_summary(analysis));
    return Exit::done;
}

}  // namespace

Command analyze_command() {
    return {
        .name = "analyze",
        .summary = "check a drive's logs, put them in order and report",
        .usage = "INPUT... [-o DIR] [--format LIST] [--json]",
        .description =
            "Takes a container, which it checks first, or anything that \"import\" takes. Several "
            "inputs are successive acquisitions of one drive, oldest first; they give one "
            "chronology, and a comparison.\n"
            "It prints a summary, or report.json with --json. With -o it also writes a signed "
            "report folder; without, it writes and signs nothing.",
        .examples = {"diskwitness analyze exhibit.zip -o report --case 2025-117",
                     "diskwitness analyze smartctl-x.txt --json",
                     "diskwitness analyze before-imaging.zip after-imaging.zip"},
        .operands = {"INPUT", 1, Operands::any},
        .options = joined({output_options("DIR", "write the report folder here", Need::optional),
                           {{.name = "json", .help = "print report.json in place of the summary"}},
                           report_options(),
                           input_options(),
                           one_drive_options(),
                           analysis_options(),
                           signing_options()}),
        .run = run_analyze,
    };
}

}  // namespace dw::cli
