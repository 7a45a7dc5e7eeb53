#include "analyzer/report/compose.hpp"

#include <fmt/core.h>

#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

Fields particulars_of(const CaseDetails& details, const std::string& id) {
    const auto given = [](const std::string& text) {
        return text.empty() ? "not given" : shortened(text, 200);
    };
    return {{{"Case", given(details.case_number)},
             {"Item", given(details.item)},
             {"Examiner", given(details.examiner)},
             {"Report", id}}};
}

std::string reference_of(const CaseDetails& details) {
    std::string reference = details.case_number.empty() ? "" : "Case " + details.case_number;
    append(reference, details.item.empty() ? "" : "item " + details.item, ", ");
    return capitalised(shortened(reference, 200));
}

}  // namespace

std::string report_id(std::string_view json_hash) {
    return fmt::format("{}-{}-{}-{}", json_hash.substr(0, 4), json_hash.substr(4, 4),
                       json_hash.substr(8, 4), json_hash.substr(12, 4));
}

Document compose(const Material& material) {
    const Analysis& analysis = material.analysis;
    const CaseDetails details = case_of(analysis);
    Document document{
        .title = "What this drive recorded about itself",
        .lab = material.settings.lab,
        .subject = drive_name(analysis.drive),
        .id = report_id(material.json_hash),
        .reference = reference_of(details),
        .introduction =
            "Apart from the files stored on it, a drive keeps its own logs of what went wrong and "
            "how long it has run. This report sets out those logs, and this summary gives the "
            "result in plain words. It says nothing about the files, or about who used the drive.",
        .answers = plain_answers(analysis, Reader::of_report),
    };
    document.particulars = particulars_of(details, document.id);
    document.answers.push_back(signer_answer(material.signer));

    // The text refers to these numbers, so they are the same in every report.
    const auto add = [&](const char* number, std::string_view title, Blocks blocks) {
        document.sections.push_back({number, title, std::move(blocks)});
    };
    add("1", "The exhibit", exhibit_section(analysis));
    add("2", "How the logs were obtained", acquisition_section(analysis));
    add("3", "The logs", logs_section(analysis));
    add("4", "The drive's clock and condition", condition_section(analysis));
    add("5", "Timeline", timeline_section(material, document.entries));
    add("6", "Findings", findings_section(analysis));
    add("7", "Limits", limits_section(analysis));
    add("8", "Method", method_section(material));
    add("9", "Declaration", declaration_section(material));
    document.sections.back().keep_whole = true;
    add("10", "Checking this report", checking_section(material));
    add("11", "Glossary", glossary_section(analysis));

    const char* appendix = "A";
    if (Blocks entries = entries_appendix(document.entries); !entries.empty()) {
        add(appendix, "Log entries in detail", std::move(entries));
        appendix = "B";
    }
    if (Blocks commands = commands_appendix(analysis); !commands.empty()) {
        add(appendix, "Commands sent to the drive", std::move(commands));
    }
    return document;
}

void add_date(Document& document, UtcTime written) {
    document.particulars.rows.push_back({"Written", day_text(written)});
}

}  // namespace dw::doc
