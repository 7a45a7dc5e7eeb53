#pragma once

// One line of the index: a drive, or an input that gave none.

#include <cstdint>
#include <string>
#include <string_view>

#include "analyzer/batch/entry.hpp"

namespace dw::batch {

// Why a row needs an examiner, most pressing first. It orders the work, and concludes nothing.
enum class Triage : std::uint8_t {
    altered,
    attention,
    refused,
    same_serial,
    errors,
    caution,
    routine,
};

struct Row {
    const Entry& entry;
    const ReportedDrive* drive = nullptr;
    std::uint64_t inputs_with_serial = 0;  // this one included; 0 if it has no serial
};

[[nodiscard]] Triage triage_of(const Row& row);
[[nodiscard]] std::string_view to_string(Triage triage);

// From the index to the page that a person would open.
[[nodiscard]] std::string report_link(const ReportedDrive& drive, const Plan& plan);

[[nodiscard]] std::string csv_heading();
[[nodiscard]] std::string csv_row(const Row& row, const Plan& plan);

}  // namespace dw::batch
