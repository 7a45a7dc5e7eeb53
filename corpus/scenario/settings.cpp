// The verbs that describe a drive.

#include <array>
#include <stdexcept>

#include "corpus/scenario/verbs.hpp"
#include "formats/base/utc.hpp"

namespace dw::sim {
namespace {

void set_log_size(Step& step, DriveSpec& spec) {
    Logs& logs = spec.logs;
    const auto address = step.number<std::uint8_t>();
    switch (address) {
        case 0x01: logs.summary = step.yes_or_no(); break;
        case 0x02: logs.comprehensive = step.number<std::uint8_t>(); break;
        case 0x03: logs.extended = step.number<std::uint16_t>(); break;
        case 0x04: logs.statistics = step.yes_or_no(); break;
        case 0x06: logs.self_test = step.yes_or_no(); break;
        case 0x07: logs.extended_self_test = step.number<std::uint16_t>(); break;
        case 0x09: logs.selective = step.yes_or_no(); break;
        case 0x0c: logs.pending_defects = step.number<std::uint16_t>(); break;
        case 0x10: logs.ncq_error = step.yes_or_no(); break;
        case 0x11: logs.phy_counters = step.yes_or_no(); break;
        case 0x21:
        case 0x22: logs.streams = step.yes_or_no(); break;
        case 0xa6: logs.farm = step.yes_or_no(); break;
        case 0xe0: logs.sct_status = step.yes_or_no(); break;
        default: throw std::invalid_argument("the simulator has no such log");
    }
}

void set_quirk(Step& step, DriveSpec& spec) {
    constexpr std::array flags{
        &Quirks::big_endian_error_log,
        &Quirks::big_endian_error_count,
        &Quirks::swapped_self_test_log,
        &Quirks::error_index_in_byte_1,
        &Quirks::self_test_index_in_byte_1,
        &Quirks::plain_lba_order,
        &Quirks::zero_based_index,
        &Quirks::count_without_entries,
        &Quirks::only_last_slot,
        &Quirks::early_last_stamp,
        &Quirks::self_test_stays_running,
        &Quirks::no_directory,
        &Quirks::one_directory,
        &Quirks::garbage_after_statistics,
        &Quirks::strings_not_swapped,
    };
    const auto chosen = step.choice<std::size_t>({
        "big-endian-error-log",
        "big-endian-error-count",
        "swapped-self-test-log",
        "error-index-in-byte-1",
        "self-test-index-in-byte-1",
        "plain-lba-order",
        "zero-based-index",
        "count-without-entries",
        "only-last-slot",
        "early-last-stamp",
        "self-test-stays-running",
        "no-directory",
        "one-directory",
        "garbage-after-statistics",
        "strings-not-swapped",
    });
    spec.quirks.*flags.at(chosen) = true;
}

void set_security(Step& step, DriveSpec& spec) {
    const auto state = step.choice<std::size_t>({"off", "frozen", "enabled", "locked"});
    spec.security = {.enabled = state >= 2, .locked = state == 3, .frozen = state == 1};
}

void set_first_power_on(Step& step, DriveSpec& spec) {
    const auto time = parse_iso8601(step.rest());
    if (!time) {
        throw std::invalid_argument("a time is written as 2016-03-01T09:00:00Z");
    }
    spec.first_power_on = *time;
}

void set_hours_attribute(Step& step, DriveSpec& spec) {
    spec.clocks.attribute_offset = step.number<std::uint32_t>("offset", 0);
    spec.clocks.attribute = step.choice<Clocks::Attribute>(
        {"hours", "minutes", "half-minutes", "seconds", "packed", "absent"});
}

void set_hours_statistic(Step& step, DriveSpec& spec) {
    spec.clocks.statistic_lag = PowerOnHours{step.number<std::uint32_t>("lag", 0)};
    spec.clocks.statistic = step.choice<Clocks::Statistic>({"hours", "zero", "absent"});
}

// clang-format off
constexpr auto setting_verbs = std::to_array<Verb<DriveSpec>>({
    {"model", [](Step& s, DriveSpec& d) { d.model = s.rest(); }},
    {"serial", [](Step& s, DriveSpec& d) { d.serial = s.rest(); }},
    {"firmware", [](Step& s, DriveSpec& d) { d.firmware = s.rest(); }},
    {"wwn", [](Step& s, DriveSpec& d) { d.wwn = s.number<std::uint64_t>(); }},
    {"sectors", [](Step& s, DriveSpec& d) { d.sectors = s.number<std::uint64_t>(); }},
    {"sector-size", [](Step& s, DriveSpec& d) { d.sector_size = s.number<std::uint16_t>(); }},
    {"rotation", [](Step& s, DriveSpec& d) { d.rotation = s.number<std::uint16_t>(); }},
    {"hpa", [](Step& s, DriveSpec& d) { d.hidden_by_hpa = s.number<std::uint64_t>(); }},
    {"dco", [](Step& s, DriveSpec& d) { d.hidden_by_dco = s.number<std::uint64_t>(); }},
    {"smart", [](Step& s, DriveSpec& d) { d.smart_enabled = s.yes_or_no(); }},
    {"security", set_security},
    {"log", set_log_size},
    {"quirk", set_quirk},
    {"first-power-on", set_first_power_on},
    {"hours-attribute", set_hours_attribute},
    {"hours-statistic", set_hours_statistic},
    {"stamps-stick", [](Step&, DriveSpec& d) { d.clocks.stamps_stick = true; }},
    {"error-filler", [](Step& s, DriveSpec& d) {
         d.clocks.error_filler = s.number<std::uint16_t>(); }},
    {"earlier-errors", [](Step& s, DriveSpec& d) { d.earlier_errors = s.number<std::uint32_t>(); }},
    {"wide-errors", [](Step& s, DriveSpec& d) {
         d.wide_errors = s.choice<WideErrors>({"truncated", "marked", "left-out"}); }},
    {"high-nibble", [](Step& s, DriveSpec& d) {
         d.high_nibble = s.choice<HighNibble>({"device", "lba-byte", "both"}); }},
});
// clang-format on

}  // namespace

bool apply_setting(Step& step, DriveSpec& spec) {
    return apply_verb(setting_verbs, step, spec);
}

}  // namespace dw::sim
