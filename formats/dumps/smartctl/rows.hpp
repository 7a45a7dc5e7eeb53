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

[[nodiscard]] constexpr std::uint64_t world_wide_name(std::uint64_t authority, std::uint64_t maker,
                                                      std::uint64_t unit) {
    return authority << 60U | maker << 36U | unit;
}

// Nothing for degrees that the drive's one byte cannot hold.
[[nodiscard]] constexpr std::optional<int> sct_temperature(std::optional<std::int64_t> degrees) {
    return degrees && *degrees >= -128 && *degrees <= 127
               ? std::optional(static_cast<int>(*degrees))
               : std::nullopt;
}

// The record, made if it is not there yet.
template <typename Record>
Record& made(std::optional<Record>& record) {
    return record ? *record : record.emplace();
}

}  // namespace dw::dumps
