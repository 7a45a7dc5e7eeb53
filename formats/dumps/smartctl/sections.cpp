#include "formats/dumps/smartctl/sections.hpp"

#include <algorithm>
#include <array>

#include "formats/ata/ring.hpp"
#include "formats/dumps/smartctl/rows.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

std::optional<std::uint16_t> version_in_heading(std::string_view rest) {
    return fit<std::uint16_t>(Scanner(rest).decimal());
}

void open_identity(LogId /*log*/, std::string_view rest, const Line& line, ata::Records& records) {
    records.identify = {.origin = origin_of(line), .model = std::string(rest)};
}

void open_smart_data(LogId /*log*/, std::string_view /*rest*/, const Line& /*line*/,
                     ata::Records& records) {
    made(records.smart_data);
}

void open_directory(LogId log, std::string_view rest, const Line& /*line*/, ata::Records& records) {
    records.directories.push_back({.id = log, .version = version_in_heading(rest).value_or(0)});
}

void open_self_tests(LogId log, std::string_view rest, const Line& /*line*/,
                     ata::Records& records) {
    records.self_test_logs.push_back({log, ring_in_heading(rest, log)});
}

void open_selective(LogId /*log*/, std::string_view rest, const Line& /*line*/,
                    ata::Records& records) {
    records.selective = {.version = version_in_heading(rest)};
}

void open_sct_status(LogId log, std::string_view rest, const Line& line, ata::Records& records) {
    records.sct_status = {log, origin_of(line), version_in_heading(rest).value_or(0)};
}

void open_statistics(LogId log, std::string_view /*rest*/, const Line& /*line*/,
                     ata::Records& records) {
    records.statistics = {.id = log};
}

}  // namespace

const Section* section_opened_by(std::string_view line) {
    using enum Section::Holds;
    static constexpr auto sections = std::to_array<Section>({
        {"Device Model:", LogId::identify(), notes, open_identity, read_identity_row},
        {"General SMART Values:", LogId::smart_data(), general_values, open_smart_data,
         read_general_row},
        {"SMART Attributes Data Structure revision number", LogId::smart_data(), attributes,
         open_smart_data, read_attribute_row},
        {"ID# ATTRIBUTE_NAME", LogId::smart_data(), attributes, open_smart_data,
         read_attribute_row},
        {"General Purpose Log Directory Version", LogId::gpl(0x00), notes, open_directory,
         read_directory_row},
        {"SMART Log Directory Version", LogId::smart(0x00), notes, open_directory,
         read_directory_row},
        {"SMART Log Directory Logging Version", LogId::smart(0x00), notes, open_directory,
         read_directory_row},
        {"SMART Extended Comprehensive Error Log Version:", LogId::gpl(0x03), errors},
        {"SMART Error Log Version:", LogId::smart(0x01), errors},
        {"SMART Extended Self-test Log Version:", LogId::gpl(0x07), self_tests, open_self_tests,
         read_self_test_row},
        {"SMART Self-test log structure revision number", LogId::smart(0x06), self_tests,
         open_self_tests, read_self_test_row},
        {"SMART Self-test log, version number", LogId::smart(0x06), self_tests, open_self_tests,
         read_self_test_row},
        {"SMART Selective self-test log data structure revision number", LogId::smart(0x09), spans,
         open_selective, read_selective_row},
        {"SCT Status Version:", LogId::smart(0xe0), notes, open_sct_status, read_sct_row},
        {"Device Statistics (GP Log 0x04)", LogId::gpl(0x04), statistics, open_statistics,
         read_statistic_row},
        {"Device Statistics (SMART Log 0x04)", LogId::smart(0x04), statistics, open_statistics,
         read_statistic_row},
        {"Pending Defects log (GP Log 0x0c)", LogId::gpl(0x0c), defects, nullptr, read_defect_row},
        {"SATA Phy Event Counters (GP Log 0x11)", LogId::gpl(0x11), notes, nullptr, read_phy_row},
        {"Seagate Field Access", LogId::gpl(0xa6), notes, nullptr, read_farm_row},
        {"SCT Temperature History Version:", std::nullopt},
    });
    const auto* found = std::ranges::find_if(
        sections, [=](const Section& section) { return begins(line, section.heading); });
    return found == sections.end() ? nullptr : found;
}

ata::Ring ring_in_heading(std::string_view rest, LogId log) {
    Scanner scan(rest);
    ata::Ring ring{.version = fit<std::uint16_t>(scan.decimal())};
    const auto pages = scan.take("(") ? fit<std::uint16_t>(scan.decimal()) : std::nullopt;
    ring.slots = ata::ring_slots(log, scan.take("sector") ? pages : std::nullopt);
    return ring;
}

}  // namespace dw::dumps
