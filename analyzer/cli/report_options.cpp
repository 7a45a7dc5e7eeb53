#include "analyzer/cli/report_options.hpp"

#include <fmt/core.h>

#include "analyzer/io/read.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/text/encoding.hpp"
#include "formats/dumps/text/lines.hpp"

namespace dw::cli {
namespace {

// Says where the value that `read` refuses was given.
template <typename Read>
void with_option(const Arguments& arguments, std::string_view option, Read read) {
    if (const std::optional<std::string> value = arguments.value(option)) {
        try {
            read(*value);
        } catch (const Failure& failure) {
            const FailureKind kind =
                failure.kind() == FailureKind::io ? FailureKind::io : FailureKind::usage;
            throw Failure(kind, arguments.wrong(option, failure.what()).what());
        }
    }
}

std::string read_declaration(const std::string& path) {
    const Bytes bytes = read_file(path, limits::mebibyte);
    std::string wording;
    if (dumps::looks_like_text(bytes) && !as_text(bytes).starts_with("{\\rtf")) {
        dumps::Text text(bytes, path);
        for (const dumps::Line& line : text.lines()) {
            wording.append(line.text).append(line.end == dumps::Line::End::blank_line ? "\n\n"
                                                                                      : "\n");
        }
    }
    if (wording.empty() || !is_valid_utf8(wording)) {
        throw Failure(FailureKind::usage,
                      fmt::format("{} is empty, or is not plain text in UTF-8 or UTF-16.", path));
    }
    refuse_private_key(wording, path);
    return std::string(trim(wording));
}

}  // namespace

Options report_options(DefaultFormats formats) {
    return {
        {.name = "format",
         .value = "LIST",
         .help = formats == DefaultFormats::usual
                     ? "any of json,txt,html,pdf,csv,jsonl,body (default: all but body)"
                     : "any of json,txt,html,pdf,csv,jsonl,body (default: json,txt)",
         .configurable = true},
        {.name = "lab", .value = "NAME", .help = "the lab that reports", .configurable = true},
        {.name = "logo", .value = "FILE", .help = "its logo, as a PNG", .configurable = true},
        {.name = "declaration",
         .value = "FILE",
         .help = "plain text in place of the examiner's usual declaration",
         .configurable = true},
        {.name = "paper", .value = "SIZE", .help = "a4 (default) or letter", .configurable = true},
    };
}

ReportSettings report_settings_from(const Arguments& arguments, DefaultFormats formats) {
    ReportSettings settings{.lab = arguments.text("lab")};
    if (formats == DefaultFormats::json_and_text) {
        settings.formats = {ReportFormat::json, ReportFormat::txt};
    }
    with_option(arguments, "format",
                [&](const std::string& list) { settings.formats = parse_report_formats(list); });
    with_option(arguments, "paper",
                [&](const std::string& name) { settings.paper = parse_paper(name); });
    with_option(arguments, "declaration",
                [&](const std::string& path) { settings.declaration = read_declaration(path); });
    with_option(arguments, "logo", [&](const std::string& path) {
        settings.logo = read_file(path, 2 * limits::mebibyte);
        check_logo(settings.logo, path);
    });
    return settings;
}

}  // namespace dw::cli
