#include "analyzer/batch/row.hpp"

#include <fmt/core.h>

#include <array>

#include "analyzer/batch/folder.hpp"
#include "analyzer/report/escape.hpp"
#include "formats/base/text.hpp"

namespace dw::batch {
namespace {

std::string number_or_blank(std::optional<std::uint64_t> number) {
    return number ? std::to_string(*number) : "";
}

}  // namespace

Triage triage_of(const Row& row) {
    if (row.drive == nullptr) {
        return row.entry.outcome == Outcome::altered   ? Triage::altered
               : row.entry.outcome == Outcome::refused ? Triage::refused
                                                       : Triage::routine;
    }
    return !row.drive->attention.empty()       ? Triage::attention
           : row.inputs_with_serial > 1        ? Triage::same_serial
           : row.drive->errors.value_or(0) > 0 ? Triage::errors
           : !row.drive->cautions.empty()      ? Triage::caution
                                               : Triage::routine;
}

std::string_view to_string(Triage triage) {
    constexpr std::array<std::string_view, 7> names{
        "altered", "attention", "refused", "same-serial", "errors", "caution", "routine"};
    return names.at(static_cast<std::size_t>(triage));
}

std::string report_link(const ReportedDrive& drive, const Plan& plan) {
    return fmt::format("{}/{}/{}", reports_folder, drive.folder, plan.page);
}

std::string csv_heading() {
    return std::string{csv_byte_order_mark} +
           csv_record({"input", "sha256", "outcome", "reason", "triage", "protocol", "model",
                       "serial", "firmware", "power_on_hours", "errors", "errors_basis", "findings",
                       "inputs_with_serial", "evidence_sha256", "report"});
}

std::string csv_row(const Row& row, const Plan& plan) {
    const ReportedDrive none;
    const ReportedDrive& drive = row.drive == nullptr ? none : *row.drive;
    std::vector<std::string> findings = drive.attention;
    findings.insert(findings.end(), drive.cautions.begin(), drive.cautions.end());
    findings.insert(findings.end(), drive.notes.begin(), drive.notes.end());
    return csv_record({
        row.entry.input,
        row.entry.sha256.value_or(""),
        std::string{to_string(row.entry.outcome)},
        row.entry.reason,
        std::string{to_string(triage_of(row))},
        drive.protocol,
        drive.model.value_or(""),
        drive.serial.value_or(""),
        drive.firmware.value_or(""),
        number_or_blank(drive.hours),
        number_or_blank(drive.errors),
        !drive.errors           ? "unknown"
        : drive.errors_at_least ? "at least"
                                : "counted",
        join(findings, " "),
        row.inputs_with_serial == 0 ? "" : std::to_string(row.inputs_with_serial),
        drive.evidence,
        row.drive == nullptr ? "" : report_link(drive, plan),
    });
}

}  // namespace dw::batch
