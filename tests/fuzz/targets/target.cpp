#include "tests/fuzz/targets/target.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "analyzer/io/output.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/pipeline/analyze.hpp"
#include "analyzer/pipeline/report_json.hpp"
#include "analyzer/report/folder.hpp"
#include "analyzer/report/summary.hpp"
#include "corpus/scenario/scenario.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"

namespace dw::fuzz {

std::vector<Target> all_targets() {
    std::vector<Target> all;
    for (const auto& group :
         {log_targets(), dump_targets(), stored_format_targets(), lab_file_targets()}) {
        all.insert(all.end(), group.begin(), group.end());
    }
    return all;
}

void feed(const Target& target, ByteSpan input) {
    try {
        target.run(input);
    } catch (const Failure&) {
        return;
    }
}

std::vector<Bytes> finds_of(const Target& target) {
    return files_in("finds/" + target.name);
}

void expect_harmless_text(std::string_view text) {
    const auto is_control = [](char c) { return (c >= 0 && c < ' ' && c != '\n') || c == 0x7f; };
    if (std::ranges::any_of(text, is_control) || !is_valid_utf8(text)) {
        throw std::logic_error("text for a terminal holds a control character or invalid UTF-8");
    }
}

void analyze_and_report(std::vector<Evidence> acquisitions, Rendering rendering) {
    const Analysis analysis = analyze(std::move(acquisitions), {.same_drive = true});
    expect_harmless_text(terminal_summary(analysis));
    if (!is_valid_utf8(report_json(analysis))) {
        throw std::logic_error("report.json is not UTF-8");
    }
    if (rendering == Rendering::every_text_format) {
        const ReportSettings settings{.formats = parse_report_formats("txt,html,csv,jsonl,body")};
        for (const OutputFile& file : report_files(analysis, settings, nullptr, UtcTime{})) {
            if (file.name == "report.txt") {
                expect_harmless_text(file.content);
            } else if (!is_valid_utf8(file.content)) {
                throw std::logic_error(file.name + " is not UTF-8");
            }
        }
    }
}

std::vector<Bytes> files_in(const std::filesystem::path& folder_of_tests_fuzz) {
    std::error_code absent;
    const std::filesystem::directory_iterator folder(
        DISKWITNESS_SOURCE_DIR "/tests/fuzz" / folder_of_tests_fuzz, absent);
    std::vector<Bytes> contents;
    for (const auto& path : std::set<std::filesystem::path>(begin(folder), end(folder))) {
        contents.push_back(read_file(path));
    }
    return contents;
}

sim::History scenario_named(std::string_view name) {
    const std::string path = DISKWITNESS_SOURCE_DIR "/corpus/scenarios/" + std::string(name);
    return sim::play_scenario(read_text_file(path + ".scenario"), name);
}

}  // namespace dw::fuzz
