#pragma once

// What a lab chooses about its reports. None of it changes report.json.

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formats/base/bytes.hpp"

namespace dw {

enum class ReportFormat : std::uint8_t { json, txt, html, pdf, csv, jsonl, body };
using ReportFormats = std::set<ReportFormat>;

// Every format but the body file, which is written on request only.
[[nodiscard]] ReportFormats usual_report_formats();

// "json,txt", or "all" for the usual ones: "all,body". Throws Failure (usage).
[[nodiscard]] ReportFormats parse_report_formats(std::string_view list);

[[nodiscard]] std::string to_string(const ReportFormats& formats);  // "json,txt"
[[nodiscard]] std::string_view file_name(ReportFormat format);      // "timeline.csv"
[[nodiscard]] std::vector<std::string> report_file_names();         // of every format

enum class Paper : std::uint8_t { a4, letter };

[[nodiscard]] Paper parse_paper(std::string_view name);  // throws Failure (usage)

// Throws Failure (usage) unless this is a sound PNG of a fit size. `name` is for messages.
void check_logo(ByteSpan png, std::string_view name);

// The examiner's name is one of the case details, in AnalysisOptions.
struct ReportSettings {
    ReportFormats formats = usual_report_formats();
    std::string lab;
    Bytes logo;               // a PNG picture, or empty
    std::string declaration;  // in place of the built-in wording; blank lines part its paragraphs
    Paper paper = Paper::a4;
};

// Differs wherever the settings would give different files, so that a batch knows what to redo.
[[nodiscard]] std::string settings_hash(const ReportSettings& settings);

}  // namespace dw
