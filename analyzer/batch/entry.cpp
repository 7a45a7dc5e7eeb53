#include "analyzer/batch/entry.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/base/failure.hpp"
#include "formats/base/json_reader.hpp"
#include "formats/base/json_writer.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw::batch {
namespace {

constexpr std::array<std::string_view, 4> outcome_names{"reported", "refused", "altered",
                                                        "skipped"};
constexpr std::string_view entry_start = R"({"id":")";
constexpr std::size_t check_digits = 16;
constexpr std::size_t check_from_end = check_digits + std::string_view{"\"}\n"}.size();

std::string check_of(std::string_view line, const Plan& plan) {
    const std::string covered =
        plan.options + std::string{line.substr(0, line.size() - check_from_end)};
    return sha256_hex(as_bytes(covered)).substr(0, check_digits);
}

std::optional<std::string> optional_text(JsonValue value) {
    const auto text = value.as_string();
    return text ? std::optional<std::string>{*text} : std::nullopt;
}

std::string text_or_empty(JsonValue value) {
    return optional_text(value).value_or("");
}

std::vector<std::string> texts_in(JsonValue array) {
    std::vector<std::string> texts;
    for (const JsonValue item : array.items()) {
        texts.push_back(text_or_empty(item));
    }
    return texts;
}

void write_reported_drive(JsonWriter& json, const ReportedDrive& drive) {
    json.begin_object()
        .field("folder", drive.folder)
        .field("manifest_sha256", drive.manifest)
        .field("evidence_sha256", drive.evidence)
        .field("protocol", drive.protocol)
        .field("model", drive.model)
        .field("serial", drive.serial)
        .field("firmware", drive.firmware)
        .field("power_on_hours", drive.hours)
        .field("errors", drive.errors)
        .field("errors_at_least", drive.errors_at_least)
        .field("attention", drive.attention)
        .field("cautions", drive.cautions)
        .field("notes", drive.notes)
        .end_object();
}

ReportedDrive read_reported_drive(JsonValue json) {
    return {
        .folder = text_or_empty(json["folder"]),
        .manifest = text_or_empty(json["manifest_sha256"]),
        .evidence = text_or_empty(json["evidence_sha256"]),
        .protocol = text_or_empty(json["protocol"]),
        .model = optional_text(json["model"]),
        .serial = optional_text(json["serial"]),
        .firmware = optional_text(json["firmware"]),
        .hours = json["power_on_hours"].as_unsigned(),
        .errors = json["errors"].as_unsigned(),
        .errors_at_least = json["errors_at_least"].as_bool().value_or(false),
        .attention = texts_in(json["attention"]),
        .cautions = texts_in(json["cautions"]),
        .notes = texts_in(json["notes"]),
    };
}

}  // namespace

InputId id_of_input(std::string_view name) {
    return parse_unsigned(sha256_hex(as_bytes(name)).substr(0, id_digits), 16).value_or(0);
}

std::string id_text(InputId id) {
    return fmt::format("{:016x}", id);
}

std::string_view to_string(Outcome outcome) {
    return outcome_names.at(static_cast<std::size_t>(outcome));
}

std::string plan_line(const Plan& plan) {
    return JsonWriter{JsonWriter::Layout::one_line}
        .begin_object()
        .field("format", ledger_format)
        .field("program", plan.program)
        .field("options", plan.options)
        .field("signer", plan.signer)
        .field("page", plan.page)
        .field("inputs", plan.inputs)
        .field("input_names", plan.input_names)
        .end_object()
        .finish();
}

std::optional<Plan> parse_plan(std::string_view line) {
    try {
        const JsonDocument document{line, "plan"};
        const JsonValue json = document.root();
        if (json["format"].as_string() != ledger_format) {
            return std::nullopt;
        }
        return Plan{
            .program = text_or_empty(json["program"]),
            .options = text_or_empty(json["options"]),
            .signer = text_or_empty(json["signer"]),
            .page = text_or_empty(json["page"]),
            .inputs = json["inputs"].as_unsigned().value_or(0),
            .input_names = text_or_empty(json["input_names"]),
        };
    } catch (const Failure&) {
        return std::nullopt;
    }
}

std::string entry_line(const Entry& entry, const Plan& plan) {
    JsonWriter json{JsonWriter::Layout::one_line};
    json.begin_object()
        .field("id", id_text(entry.id))
        .field("input", entry.input)
        .field("sha256", entry.sha256)
        .field("outcome", to_string(entry.outcome))
        .field("reason", entry.reason);
    json.key("drives").begin_array();
    for (const ReportedDrive& drive : entry.drives) {
        write_reported_drive(json, drive);
    }
    std::string line =
        json.end_array().field("check", std::string(check_digits, '0')).end_object().finish();
    return line.replace(line.size() - check_from_end, check_digits, check_of(line, plan));
}

std::optional<InputId> id_in_line(std::string_view line) {
    return line.starts_with(entry_start)
               ? parse_unsigned(line.substr(entry_start.size(), id_digits), 16)
               : std::nullopt;
}

std::optional<Entry> parse_entry(std::string_view line, const Plan& plan) {
    const auto id = id_in_line(line);
    if (!id || line.size() < check_from_end || !line.ends_with(check_of(line, plan) + "\"}\n")) {
        return std::nullopt;
    }
    const JsonDocument document{line, "an entry of the batch"};
    const JsonValue json = document.root();
    const auto* outcome = std::ranges::find(outcome_names, text_or_empty(json["outcome"]));
    if (outcome == outcome_names.end()) {
        return std::nullopt;
    }
    Entry entry{
        .id = *id,
        .input = text_or_empty(json["input"]),
        .sha256 = optional_text(json["sha256"]),
        .outcome = static_cast<Outcome>(outcome - outcome_names.begin()),
        .reason = text_or_empty(json["reason"]),
    };
    for (const JsonValue drive : json["drives"].items()) {
        entry.drives.push_back(read_reported_drive(drive));
    }
    return entry;
}

}  // namespace dw::batch
