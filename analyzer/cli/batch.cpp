#include "analyzer/batch/batch.hpp"

#include <fmt/core.h>

#include <atomic>
#include <csignal>
#include <utility>

#include "analyzer/batch/inputs.hpp"
#include "analyzer/cli/analysis_options.hpp"
#include "analyzer/cli/batch_options.hpp"
#include "analyzer/cli/build_info.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/progress_display.hpp"
#include "analyzer/cli/report_options.hpp"
#include "analyzer/cli/signing_options.hpp"
#include "analyzer/io/clock.hpp"
#include "analyzer/io/descriptor.hpp"
#include "analyzer/io/read.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

constexpr std::uint64_t most_refusals_shown = 20;

std::atomic<int> batch_stop_signal = 0;

// The first signal lets the reports in hand be finished. A second one ends the program at once.
void stop_batch_on_signals() {
    struct sigaction action {};
    action.sa_handler = [](int number) { batch_stop_signal = number; };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    for (const int number : {SIGINT, SIGTERM}) {
        struct sigaction before {};
        if (::sigaction(number, nullptr, &before) == 0 && before.sa_handler != SIG_IGN) {
            ::sigaction(number, &action, nullptr);
        }
    }
}

std::vector<std::filesystem::path> batch_paths(const Arguments& arguments) {
    std::vector<std::filesystem::path> paths = arguments.operand_paths();
    for (const std::filesystem::path& path : paths) {
        // A mistyped folder is better met now than as a row of the index.
        if (std::error_code error; !exists(status(path, error))) {
            throw io_failure("read", path, error.value());
        }
    }
    if (const auto list = arguments.value("list")) {
        const Bytes content = *list == "-" ? read_standard_input() : read_file(*list);
        const auto listed_paths = batch::parse_path_list(content, *list);
        paths.insert(paths.end(), listed_paths.begin(), listed_paths.end());
    } else if (paths.empty()) {
        throw Failure(FailureKind::usage,
                      "give a FOLDER, or --list FILE (see diskwitness batch --help)");
    }
    return paths;
}

std::optional<batch::Shard> shard_from(const Arguments& arguments) {
    const auto text = arguments.value("shard");
    const auto shard = batch::parse_shard(text.value_or(""));
    if (text && !shard) {
        throw arguments.wrong(
            "shard",
            fmt::format(
                "\"{}\" is not I/N, as in 2/8, where I runs from 1 to N and N is at most {}.",
                *text, grouped(batch::Shard::most)));
    }
    return shard;
}

void tell_of_input(const batch::Tally& tally, const batch::Entry& entry, bool verbose,
                   ProgressDisplay& display) {
    const bool refused =
        entry.outcome == batch::Outcome::refused || entry.outcome == batch::Outcome::altered;
    if (refused && (verbose || tally.refused <= most_refusals_shown)) {
        display.clear();
        warn(contains(entry.reason, printable(entry.input))
                 ? entry.reason
                 : fmt::format("{}: {}", entry.input, entry.reason));
    } else if (refused && tally.refused == most_refusals_shown + 1) {
        display.clear();
        warn("more inputs are refused. The index gives every reason.");
    } else if (verbose) {
        display.clear();
        detail(fmt::format("{}: {}", entry.input, to_string(entry.outcome)));
    }
}

batch::Tally run_with_progress(const Arguments& arguments,
                               const std::vector<std::filesystem::path>& paths,
                               batch::Settings settings) {
    ProgressDisplay display;
    bool begun = false;
    settings.should_stop = [] { return batch_stop_signal != 0; };
    settings.on_input = [&, quiet = arguments.flag("quiet"), verbose = arguments.flag("verbose")](
                            const batch::Tally& tally, const batch::Entry& entry) {
        if (!std::exchange(begun, true)) {
            stop_batch_on_signals();
        }
        tell_of_input(tally, entry, verbose, display);
        if (!quiet) {
            display.show(tally);
        }
    };
    try {
        return batch::run(paths, arguments.text("output"), settings);
    } catch (const Failure& failure) {
        if (!begun) {
            throw;
        }
        const std::string_view cause = failure.what();
        throw Failure(
            failure.kind(),
            fmt::format("{}{} What is done is kept, and the same command finishes the rest.", cause,
                        cause.ends_with('.') ? "" : "."));
    }
}

Exit run_batch(const Arguments& arguments) {
    batch::Settings settings{
        .analysis = analysis_options_from(arguments),
        .report = report_settings_from(arguments, DefaultFormats::json_and_text),
        .written = now(),
        .build = std::string{build_commit()},
        .jobs = jobs_from(arguments),
        .shard = shard_from(arguments),
        .afresh = arguments.flag("force"),
    };
    const std::vector<std::filesystem::path> paths = batch_paths(arguments);
    const std::optional<Signer> signer = signer_from(arguments);
    settings.signer = pointer_to(signer);
    const batch::Tally tally = run_with_progress(arguments, paths, settings);
    if (tally.done < tally.total) {
        warn(fmt::format("stopped after {} of {}. The same command finishes the rest.",
                         grouped(tally.done), counted(tally.total, "input")));
        std::raise(batch_stop_signal);  // so that the shell, or Slurm, sees why
        return Exit::failed;
    }
    if (tally.kept > 0) {
        inform(fmt::format("the earlier reports of {} were checked and kept",
                           counted(tally.kept, "input")));
    }
    if (!settings.shard) {
        return conclude_batch(tally, arguments.text("output"));
    }
    print(fmt::format("Shard {}, {}.\nWhen every shard has finished, run merge on {}\n",
                      to_string(*settings.shard), summary_line(tally),
                      printable(arguments.text("output"))));
    return tally.refused == 0 ? Exit::done : Exit::failed;
}

Options batch_analysis_options() {
    Options options = analysis_options();
    // One exhibit number, perhaps from a config file, cannot be true of every drive.
    std::erase_if(options, [](const Option& option) { return option.name == "item"; });
    return options;
}

}  // namespace

Command batch_command() {
    return {
        .name = "batch",
        .summary = "report on every container, sector folder and dump in an archive",
        .usage = "FOLDER... -o DIR [--format LIST] [--jobs N] [--shard I/N]",
        .description =
            "Writes one signed report folder for each drive, under DIR/reports, and a signed index "
            "of every input: DIR/index.html, index.csv and index.jsonl. An input that cannot be "
            "used gets its reason there and never stops the rest; the exit code is then 1.\n"
            "After Ctrl-C, a kill or a full disk, run the same command again. It redoes only what "
            "is missing, damaged, or made from other input or options.",
        .examples = {"diskwitness batch archive -o results",
                     "find archive -name '*.zip' | diskwitness batch --list - -o results",
                     "diskwitness batch archive -o results --format all --shard 2/8"},
        .operands = {.name = "FOLDER", .most = Operands::any},
        .options = joined({
            {
                {.name = "output",
                 .letter = 'o',
                 .value = "DIR",
                 .help = "the batch's folder: new, empty, or an earlier run's",
                 .required = true},
                {.name = "list",
                 .value = "FILE",
                 .help = "also take the paths in this file, one on each line or ended by NUL; - is "
                         "standard input"},
                jobs_option(),
                {.name = "shard",
                 .value = "I/N",
                 .help = "do only part I of N, from 1; merge then finishes the batch"},
                {.name = "force",
                 .help =
                     "make every report again, and remove those whose inputs are gone or refused"},
            },
            report_options(DefaultFormats::json_and_text),
            batch_analysis_options(),
            signing_options(),
        }),
        .run = run_batch,
    };
}

}  // namespace dw::cli
