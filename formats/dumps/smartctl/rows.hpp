#pragma once

// The sections of smartctl's ATA text in which each line stands alone. Each function says whether
// the line was one of its own; the section's heading has made the record that it adds to.

#include "formats/dumps/smartctl/ata_capture.hpp"

namespace dw::dumps {

bool read_identity_row(const Line& line, AtaCapture& capture);
bool read_general_row(const Line& line, AtaCapture& capture);
bool read_attribute_row(const Line& line, AtaCapture& capture);
bool read_directory_row(const Line& line, AtaCapture& capture);
bool read_self_test_row(const Line& line, AtaCapture& capture);  // newest first
bool read_selective_row(const Line& line, AtaCapture& capture);
bool read_sct_row(const Line& line, AtaCapture& capture);
bool read_statistic_row(const Line& line, AtaCapture& capture);
bool read_defect_row(const Line& line, AtaCapture& capture);
bool read_phy_row(const Line& line, AtaCapture& capture);
bool read_farm_row(const Line& line, AtaCapture& capture);

// "Disabled, frozen [SEC2]", which text and JSON both print.
[[nodiscard]] ata::Security security_named(std::string_view text);

// The record, made if it is not there yet.
template <typename Record>
Record& made(std::optional<Record>& record) {
    return record ? *record : record.emplace();
}

}  // namespace dw::dumps
