// The rows of the logs that smartctl prints as tables.

#include <array>

#include "formats/base/text.hpp"
#include "formats/dumps/smartctl/rows.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

constexpr auto test_names = std::to_array<Wording>({
    {"Short offline", 0x01},
    {"Extended offline", 0x02},
    {"Conveyance offline", 0x03},
    {"Selective offline", 0x04},
    {"Offline", 0x00},
    {"Abort offline test", 0x7f},
    {"Short captive", 0x81},
    {"Extended captive", 0x82},
    {"Conveyance captive", 0x83},
    {"Selective captive", 0x84},
    {"Off-line", 0x00},
    {"Short off-line", 0x01},
    {"Extended off-line", 0x02},
    {"Abort off-line test", 0x7f},
});

// The bare "Completed" of smartctl 5.0 comes last, since it begins several others.
constexpr auto test_outcomes = std::to_array<Wording>({
    {"Completed without error", 0x0},
    {"Aborted by host", 0x1},
    {"Interrupted (host reset)", 0x2},
    {"Fatal or unknown error", 0x3},
    {"Completed: unknown failure", 0x4},
    {"Completed: electrical failure", 0x5},
    {"Completed: servo/seek failure", 0x6},
    {"Completed: read failure", 0x7},
    {"Completed: handling damage??", 0x8},
    {"Self-test routine in progress", 0xf},
    {"Test in progress", 0xf},
    {"Completed ", 0x0},
});

// A code without a name is printed in brackets: "Vendor (0x50)", "Unknown status (0xb)".
std::optional<std::uint8_t> read_code(Scanner& scan, std::span<const Wording> wordings) {
    if (const auto code = scan.take_one_of(wordings)) {
        return code;
    }
    if (scan.take("Vendor (") || scan.take("Reserved (") || scan.take("Unknown status (")) {
        const auto code = fit<std::uint8_t>(scan.hex());
        return scan.take(")") ? code : std::nullopt;
    }
    return std::nullopt;
}

// Decimal, or hex before smartctl 5.33.
std::optional<std::uint64_t> read_address(Scanner& scan) {
    return scan.rest().starts_with("0x") ? scan.hex() : scan.decimal();
}

void list_log(ata::Records& records, LogId directory, std::uint8_t address, std::uint16_t pages) {
    for (ata::Directory& listed : records.directories) {
        if (listed.id == directory && address != 0) {
            listed.pages.insert_or_assign(listed.pages.end(), address, pages);
        }
    }
}

// "GP/S  Log at address 0x00 has    1 sectors [Log Directory]", before smartctl 6.0.
bool read_old_directory_row(Scanner scan, ata::Records& records) {
    const bool both = scan.take("GP/S ");
    const bool gpl = both || scan.take("GP ");
    const bool smart = both || scan.take("SMART ") || !gpl;
    const auto address = scan.take("Log at address") ? fit<std::uint8_t>(scan.hex()) : std::nullopt;
    const auto pages = scan.take("has") ? fit<std::uint16_t>(scan.decimal()) : std::nullopt;
    if (!address || !pages) {
        return false;
    }
    if (gpl) {
        list_log(records, LogId::gpl(0), *address, *pages);
    }
    if (smart) {
        list_log(records, LogId::smart(0), *address, *pages);
    }
    return true;
}

}  // namespace

bool read_directory_row(const Line& line, AtaCapture& capture) {
    Scanner scan(line.text);
    if (!line.text.starts_with("0x")) {
        return read_old_directory_row(scan, capture.records());
    }
    const auto first = fit<std::uint8_t>(scan.hex());
    const auto last = scan.take("-0x") ? fit<std::uint8_t>(scan.hex()) : first;
    const std::string_view access = scan.word();
    scan.word();
    const auto pages = fit<std::uint16_t>(scan.decimal());
    if (!first || !last || !pages) {
        return false;
    }
    for (unsigned address = *first; address <= *last; ++address) {
        if (access.starts_with("GPL")) {
            list_log(capture.records(), LogId::gpl(0), static_cast<std::uint8_t>(address), *pages);
        }
        if (access.ends_with("SL")) {
            list_log(capture.records(), LogId::smart(0), static_cast<std::uint8_t>(address),
                     *pages);
        }
    }
    return true;
}

bool read_self_test_row(const Line& line, AtaCapture& capture) {
    ata::SelfTestLog& log = capture.records().self_test_logs.back();
    Scanner scan(line.text);
    if (scan.take("Invalid Self-test Log index =")) {
        log.ring.index = fit<std::uint32_t>(scan.hex());
        log.ring.order_known = false;
        capture.read_message(line.text, line.number);
        return true;
    }
    if (!scan.take("#")) {
        return scan.take("Num Test_Description") || scan.take("No self-tests have been logged") ||
               contains(line.text, "failed self-tests are outdated");
    }
    const auto number = fit<std::uint16_t>(scan.decimal());
    const auto type = read_code(scan, test_names);
    const auto outcome = read_code(scan, test_outcomes);
    const auto percent = scan.decimal();
    const auto hours = scan.take("%") ? fit<std::uint16_t>(scan.decimal()) : std::nullopt;
    if (!number || *number <= log.entries.size() || !type || !outcome || *outcome > 0xf ||
        !percent || *percent > 150 || !hours) {
        return false;
    }
    const auto lba = read_address(scan);
    const bool failed = *outcome >= 0x3 && *outcome <= 0x8;
    if (*number != log.entries.size() + 1 || (!lba && !scan.take("-") && failed) || !scan.done()) {
        capture.unread(log.id, line.number);
    }
    ata::SelfTest test{.origin = origin_of(line),
                       .type = *type,
                       .status = static_cast<std::uint8_t>(*outcome * 16U + *percent / 10),
                       .hours = *hours};
    if (lba && failed) {
        test.lba = Lba{*lba};
    }
    log.entries.push_back(test);
    return true;
}

bool read_selective_row(const Line& line, AtaCapture& capture) {
    Scanner scan(line.text);
    ata::SelectiveLog& log = made(capture.records().selective);
    if (scan.take("Selective self-test flags (")) {
        log.flags = fit<std::uint16_t>(scan.hex()).value_or(0);
        return true;
    }
    const auto span = scan.decimal();
    const auto first = scan.decimal();
    const auto last = scan.decimal();
    if (!span || !first || !last || *span == 0 || *span > 6) {
        return false;
    }
    // The row after the five spans is the scan of the rest of the disk.
    if ((*first != 0 || *last != 0) && !scan.take("Read_scanning")) {
        log.spans.push_back({origin_of(line), Lba{*first}, Lba{*last}});
    }
    return true;
}

// "0x01  0x010  4  14389  -D-  Power-on Hours". The page was decimal before smartctl 6.5.
bool read_statistic_row(const Line& line, AtaCapture& capture) {
    Scanner scan(line.text);
    const auto page = fit<std::uint8_t>(read_address(scan));
    if (!page || scan.take("=====")) {
        return page.has_value();
    }
    const auto offset = scan.take("0x") ? fit<std::uint16_t>(scan.hex()) : std::nullopt;
    scan.word();
    const auto value = scan.signed_decimal();
    if (!offset || scan.done()) {
        return false;
    }
    const bool normalized = scan.take("~") || scan.take("N-") || scan.take("ND");
    // Some drives list one page many times over, and smartctl prints it as often.
    auto& values = made(capture.records().statistics).values;
    if (value && !normalized &&
        (values.empty() || values.back().page != *page || values.back().offset < *offset)) {
        values.push_back({origin_of(line), *page, *offset, *value});
    }
    return true;
}

bool read_defect_row(const Line& line, AtaCapture& capture) {
    Scanner scan(line.text);
    ata::PendingDefects& log = made(capture.records().pending_defects);
    if (scan.take("... (")) {  // "... (40 entries not shown)"
        log.count += fit<std::uint32_t>(scan.decimal()).value_or(0);
        return true;
    }
    const auto index = scan.decimal();
    const auto lba = scan.decimal();
    const auto hours = fit<std::uint32_t>(scan.decimal());
    if (!index || !lba || (!hours && !scan.take("-"))) {
        return begins(line.text, "No Defects Logged") || begins(line.text, "Index LBA Hours");
    }
    log.entries.push_back({.origin = origin_of(line), .lba = Lba{*lba}});
    if (hours) {
        log.entries.back().hours = PowerOnHours(*hours);
    }
    ++log.count;
    return true;
}

// "0x0009  2  65535+ Transition from ...", where the sign marks a counter that has stopped.
bool read_phy_row(const Line& line, AtaCapture& capture) {
    Scanner scan(line.text);
    const auto id = scan.take("0x") ? fit<std::uint16_t>(scan.hex_word(4)) : std::nullopt;
    if (!id || !scan.decimal()) {
        return false;
    }
    if (scan.take(": Invalid entry")) {
        return true;
    }
    const auto value = scan.decimal();
    const bool saturated = scan.take("+");
    if (!value || scan.done()) {
        return false;
    }
    capture.records().phy_counters.push_back({origin_of(line), *id, *value, saturated});
    return true;
}

}  // namespace dw::dumps
