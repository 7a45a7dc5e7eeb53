// What a lab keeps beside the evidence: its settings, its lists of inputs and a batch's index.

#include <stdexcept>

#include "analyzer/batch/entry.hpp"
#include "analyzer/batch/inputs.hpp"
#include "analyzer/batch/page.hpp"
#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/config_file.hpp"
#include "analyzer/io/read.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
#include "tests/fuzz/targets/target.hpp"

namespace dw::fuzz {
namespace {

void run_settings(ByteSpan input) {
    (void)batch::parse_path_list(input, "list");
    cli::Arguments arguments;
    cli::apply_config(input, "config", cli::command_named("analyze"), cli::commands(), arguments);
}

// Every setting that there is, under its command.
std::vector<Bytes> settings_seeds() {
    std::vector<Bytes> seeds{to_bytes("\xef\xbb\xbf# A lab\r\nExaminer = 'Test Examiner'\r\n")};
    for (const cli::Command& command : cli::commands()) {
        std::string text = "[" + std::string(command.name) + "]\n";
        for (const cli::Option& option : command.options) {
            if (option.configurable) {
                text.append(option.name).append(option.value.empty() ? " = yes\n" : " = \"x\"\n");
            }
        }
        seeds.push_back(to_bytes(text));
    }
    return seeds;
}

// An entry ends in 16 digits of a hash and `"}`, which the fuzzer would never get right.
std::string with_check(std::string_view line, const batch::Plan& plan) {
    constexpr std::size_t digits = 16;
    const std::string covered(line.substr(0, line.size() - std::min(line.size(), digits + 2)));
    return covered + sha256_hex(as_bytes(plan.options + covered)).substr(0, digits) + "\"}\n";
}

void show_entry(const batch::Entry& entry, const batch::Plan& plan) {
    std::vector<batch::Row> rows{{.entry = entry}};
    for (const batch::ReportedDrive& drive : entry.drives) {
        rows.push_back({.entry = entry, .drive = &drive, .inputs_with_serial = rows.size()});
    }
    for (const batch::Row& row : rows) {
        const std::string html = batch::html_row(row, plan);
        if (!is_valid_utf8(batch::csv_row(row, plan) + html) || contains(html, "<script")) {
            throw std::logic_error("a row of the index is not UTF-8, or lets markup through");
        }
    }
}

void run_batch_index(ByteSpan input) {
    const std::vector<std::string_view> lines = split(as_text(input), '\n');
    const batch::Plan plan = batch::parse_plan(lines.front()).value_or(batch::Plan{});
    for (const std::string_view line : lines) {
        (void)batch::parse_entry(line, plan);
        if (const auto entry = batch::parse_entry(with_check(line, plan), plan)) {
            show_entry(*entry, plan);
        }
    }
}

std::vector<Bytes> batch_index_seeds() {
    return {read_file(DISKWITNESS_SOURCE_DIR "/tests/frozen/1/batch/index.jsonl")};
}

}  // namespace

std::vector<Target> lab_file_targets() {
    return {{"settings", run_settings, settings_seeds},
            {"batch-index", run_batch_index, batch_index_seeds}};
}

}  // namespace dw::fuzz
