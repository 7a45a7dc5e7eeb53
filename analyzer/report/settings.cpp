#include "analyzer/report/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analyzer/report/pdf/logo.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

struct FormatName {
    ReportFormat format;
    std::string_view name;
    std::string_view file;
};

constexpr std::array<FormatName, 7> format_names{{
    {ReportFormat::json, "json", "report.json"},
    {ReportFormat::txt, "txt", "report.txt"},
    {ReportFormat::html, "html", "report.html"},
    {ReportFormat::pdf, "pdf", "report.pdf"},
    {ReportFormat::csv, "csv", "timeline.csv"},
    {ReportFormat::jsonl, "jsonl", "timeline.jsonl"},
    {ReportFormat::body, "body", "timeline.body"},
}};

const FormatName& name_of(ReportFormat format) {
    return format_names.at(static_cast<std::size_t>(format));
}

}  // namespace

ReportFormats usual_report_formats() {
    return {ReportFormat::json, ReportFormat::txt, ReportFormat::html,
            ReportFormat::pdf,  ReportFormat::csv, ReportFormat::jsonl};
}

ReportFormats parse_report_formats(std::string_view list) {
    ReportFormats formats;
    for (const std::string_view word : split(list, ',')) {
        const std::string name = lower_case(trim(word));
        const auto* const known = std::ranges::find(format_names, name, &FormatName::name);
        if (known != format_names.end()) {
            formats.insert(known->format);
        } else if (name == "all") {
            formats.merge(usual_report_formats());
        } else {
            throw Failure(FailureKind::usage,
                          fmt::format("\"{}\" is not a report format. List any of json, "
                                      "txt, html, pdf, csv, jsonl and body, with commas between.",
                                      printable(name)));
        }
    }
    return formats;
}

std::string to_string(const ReportFormats& formats) {
    std::vector<std::string> names;
    for (const ReportFormat format : formats) {
        names.emplace_back(name_of(format).name);
    }
    return join(names, ",");
}

std::string_view file_name(ReportFormat format) {
    return name_of(format).file;
}

std::vector<std::string> report_file_names() {
    std::vector<std::string> names;
    names.reserve(format_names.size());
    for (const FormatName& format : format_names) {
        names.emplace_back(format.file);
    }
    return names;
}

Paper parse_paper(std::string_view name) {
    const std::string lower = lower_case(trim(name));
    if (lower != "a4" && lower != "letter") {
        throw Failure(FailureKind::usage,
                      fmt::format("\"{}\" is neither a4 nor letter.", printable(name)));
    }
    return lower == "a4" ? Paper::a4 : Paper::letter;
}

void check_logo(ByteSpan png, std::string_view name) {
    // The size stands in the first chunk, high byte first. A small file can unpack to gigabytes.
    constexpr std::uint32_t most_pixels = 4000;
    const auto side = [&](std::size_t at) {
        return parse_unsigned(to_hex(png.subspan(at, 4)), 16).value_or(0);
    };
    const bool is_png = png.size() > 24 && as_text(png).starts_with("\x89PNG");
    if (is_png && std::max(side(16), side(20)) > most_pixels) {
        throw Failure(FailureKind::usage,
                      fmt::format("{} is {} by {} pixels. Scale it down to at most {} each way.",
                                  name, side(16), side(20), most_pixels));
    }
    if (!is_png || !doc::set_logo(png, 1, 1, 1)) {
        throw Failure(FailureKind::usage,
                      fmt::format("{} is not a whole PNG picture. Save the logo as one.", name));
    }
}

std::string settings_hash(const ReportSettings& settings) {
    return sha256_hex(as_bytes(
        fmt::format("{} {} {} {} {}", to_string(settings.formats), static_cast<int>(settings.paper),
                    sha256_hex(as_bytes(settings.lab)), sha256_hex(settings.logo),
                    sha256_hex(as_bytes(settings.declaration)))));
}

}  // namespace dw
