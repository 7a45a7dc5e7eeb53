#include "analyzer/pipeline/report_json.hpp"

#include <fmt/core.h>

#include "analyzer/model/version.hpp"
#include "analyzer/pipeline/json_parts.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/json_reader.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw {
namespace {

constexpr std::string_view report_schema = "diskwitness-report/1";

void write_options(JsonWriter& json, const AnalysisOptions& options) {
    json.begin_object();
    write_list(json, "anchors", options.anchors, [](JsonWriter& out, const Anchor& anchor) {
        out.begin_row().field("hours", anchor.hours).field("time", anchor.time).end_object();
    });
    json.field("timezone", or_null(options.timezone)).field("same_drive", options.same_drive);
    write_json(json.key("case"), options.case_details);
    json.end_object();
}

void write_drive(JsonWriter& json, const DriveIdentity& drive) {
    json.begin_object()
        .field("protocol", to_string(drive.protocol))
        .field("model", drive.model)
        .field("serial", drive.serial)
        .field("firmware", drive.firmware)
        .field("wwn", drive.wwn)
        .field("capacity", drive.capacity)
        .field("sector_size", drive.sector_size)
        .end_object();
}

void write_comparison(JsonWriter& json, const Comparison& comparison) {
    json.begin_object()
        .field("from", comparison.from)
        .field("to", comparison.to)
        .field("order", to_string(comparison.order))
        .field("order_in_doubt", comparison.order_in_doubt())
        .field("powered", comparison.powered)
        .field("written", comparison.written)
        .field("new_errors", comparison.new_errors)
        .field("conclusion", comparison.conclusion);
    write_list(json, "changes", comparison.changes,
               [](JsonWriter& out, const Comparison::Change& change) {
                   out.begin_row()
                       .field("name", change.key)
                       .field("before", change.before)
                       .field("after", change.after)
                       .end_object();
               });
    json.end_object();
}

void write_finding(JsonWriter& json, const Finding& finding) {
    const FindingRule& rule = finding_rule(finding.code);
    json.begin_object()
        .field("code", finding.code)
        .field("title", rule.title)
        .field("text", finding.text)
        .field("nature", to_string(rule.nature))
        .field("weight", to_string(rule.weight))
        .field("acquisition", finding.acquisition)
        .field("log", name_or_null(finding.log))
        .field("page", finding.page)
        .field("attributed_to", or_null(finding.attributed_to))
        .field("rule", rule.rule)
        .field("innocent_explanations", rule.innocent)
        .key("prevalence");
    if (finding.prevalence) {
        json.begin_row()
            .field("drives", finding.prevalence->drives)
            .field("of", finding.prevalence->of)
            .end_object();
    } else {
        json.null();
    }
    write_facts(json, "details", finding.facts);
    json.field("events", finding.events);
    write_sources(json, finding.sources);
    json.end_object();
}

}  // namespace

void write_json(JsonWriter& json, const Source& source) {
    json.begin_row()
        .field("acquisition", source.acquisition)
        .field("log", to_string(source.log))
        .field("offset", source.origin.offset)
        .field("line", source.origin.line)
        .end_object();
}

void write_json(JsonWriter& json, const CaseDetails& details) {
    json.begin_row()
        .field("number", or_null(details.case_number))
        .field("item", or_null(details.item))
        .field("examiner", or_null(details.examiner))
        .field("notes", or_null(details.notes))
        .end_object();
}

void write_facts(JsonWriter& json, std::string_view name, const std::vector<Fact>& facts) {
    json.key(name).begin_row();
    for (const Fact& fact : facts) {
        std::visit([&](const auto& value) { json.field(fact.key, value); }, fact.value);
    }
    json.end_object();
}

std::string report_json(const Analysis& analysis) {
    JsonWriter json;
    // Growing would hold a long report twice over for a moment.
    constexpr std::size_t ample_for_an_event = 2560;
    json.reserve(analysis.chronology.events.size() * ample_for_an_event);
    json.begin_object().field("schema", report_schema).field("version", version());
    write_options(json.key("options"), analysis.options);
    write_drive(json.key("drive"), analysis.drive);
    write_list(json, "acquisitions", analysis.acquisitions,
               [](JsonWriter& out, const AcquisitionAnalysis& a) { write_json(out, a); });
    write_json(json, analysis.chronology);
    write_list(json, "comparisons", analysis.comparisons, write_comparison);
    write_list(json, "findings", analysis.findings, write_finding);
    return json.end_object().finish();
}

ReportHeader header_of_report(std::string_view json, std::string_view name) {
    // The header ends where the drive begins; the rest may be past the limits for reading JSON.
    const std::size_t end = json.find(",\n  \"drive\":");
    const JsonDocument document(
        end == std::string_view::npos ? std::string(json) : std::string(json.substr(0, end)) + "}",
        name);
    const JsonValue root = document.root();
    if (root["schema"].as_string() != report_schema) {
        throw Failure(FailureKind::unusable, fmt::format("{} is not a report in the form {}.",
                                                         printable(name), report_schema));
    }
    const auto text = [](JsonValue value) { return std::string(value.as_string().value_or("")); };
    const JsonValue options = root["options"];
    const JsonValue details = options["case"];
    ReportHeader header{
        .version = text(root["version"]),
        .options = {.timezone = text(options["timezone"]),
                    .same_drive = options["same_drive"].as_bool().value_or(false),
                    .case_details = {text(details["number"]), text(details["item"]),
                                     text(details["examiner"]), text(details["notes"])}},
    };
    for (const JsonValue anchor : options["anchors"].items()) {
        const auto hours = anchor["hours"].as_unsigned();
        const auto time = parse_iso8601(text(anchor["time"]));
        if (!hours || *hours > most_anchor_hours || !time) {
            throw Failure(FailureKind::unusable, fmt::format("{}, line {}: this is not an anchor.",
                                                             printable(name), anchor.line()));
        }
        header.options.anchors.push_back({PowerOnHours{*hours}, *time});
    }
    return header;
}

}  // namespace dw
