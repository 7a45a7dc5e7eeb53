#include "formats/dumps/smartctl/ata_capture.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/base/text.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

constexpr auto unsupported = Availability::unsupported;
constexpr auto unreadable = Availability::unreadable;
constexpr auto not_attempted = Availability::not_attempted;

// Where a log has two wordings for one cause, the second is that of smartctl 5.
constexpr auto refusals = std::to_array<Refusal>({
    {"Read Device Identity failed", LogId::identify(), unreadable},
    {"Read SMART Data failed", LogId::smart_data(), unreadable},
    {"Smartctl: SMART Read Values failed", LogId::smart_data(), unreadable},
    {"SMART Disabled. Use option", LogId::smart_data(), not_attempted},
    {"Read SMART Thresholds failed", LogId::smart_thresholds(), unreadable},
    {"Smartctl: SMART Read Thresholds failed", LogId::smart_thresholds(), unreadable},
    {"Read SMART Log Directory failed", LogId::smart(0x00), unreadable},
    {"Read GP Log Directory failed", LogId::gpl(0x00), unreadable},
    {"General Purpose Log Directory not supported", LogId::gpl(0x00), unsupported},
    {"Log Directories not read", LogId::gpl(0x00), not_attempted},
    {"SMART Error Log not supported", LogId::smart(0x01), unsupported},
    {"Warning: device does not support Error Logging", LogId::smart(0x01), unsupported},
    {"Read SMART Error Log failed", LogId::smart(0x01), unreadable},
    {"Smartctl: SMART Error Log Read Failed", LogId::smart(0x01), unreadable},
    {"SMART Extended Comprehensive Error Log (GP Log 0x03) not", LogId::gpl(0x03), unsupported},
    {"SMART Extended Comprehensive Error Log size", LogId::gpl(0x03), not_attempted},
    {"Read SMART Extended Comprehensive Error Log failed", LogId::gpl(0x03), unreadable},
    {"Device Statistics (GP/SMART Log 0x04) not", LogId::gpl(0x04), unsupported},
    {"Device Statistics (GP Log 0x04) not", LogId::gpl(0x04), unsupported},
    {"SMART Self-test Log not supported", LogId::smart(0x06), unsupported},
    {"Warning: device does not support Self Test Logging", LogId::smart(0x06), unsupported},
    {"Read SMART Self-test Log failed", LogId::smart(0x06), unreadable},
    {"Smartctl: SMART Self Test Log Read Failed", LogId::smart(0x06), unreadable},
    {"SMART Extended Self-test Log (GP Log 0x07) not", LogId::gpl(0x07), unsupported},
    {"SMART Extended Self-test Log size", LogId::gpl(0x07), not_attempted},
    {"Read SMART Extended Self-test Log failed", LogId::gpl(0x07), unreadable},
    {"Selective Self-tests/Logging not supported", LogId::smart(0x09), unsupported},
    {"Device does not support Selective Self Tests", LogId::smart(0x09), unsupported},
    {"Read SMART Selective Self-test Log failed", LogId::smart(0x09), unreadable},
    {"Pending Defects log (GP Log 0x0c) not", LogId::gpl(0x0c), unsupported},
    {"Pending Defects log (GP Log 0x0c) supported", LogId::gpl(0x0c), not_attempted},
    {"Read Pending Defects log page 0x00 failed", LogId::gpl(0x0c), unreadable},
    {"SATA Phy Event Counters (GP Log 0x11) not", LogId::gpl(0x11), unsupported},
    {"Read SATA Phy Event Counters failed", LogId::gpl(0x11), unreadable},
    {"Seagate FARM log (GP Log 0xa6) supported", LogId::gpl(0xa6), not_attempted},
    {"SCT Commands not supported", LogId::smart(0xe0), unsupported},
    {"Read SCT Status failed", LogId::smart(0xe0), unreadable},
    {"Unknown SCT Status format version", LogId::smart(0xe0), unreadable},
});

struct Warning {
    std::string_view begins;
    Notice::Kind kind;
    std::optional<LogId> log;
};

constexpr auto checksum = Notice::Kind::checksum_mismatch;

constexpr auto warnings = std::to_array<Warning>({
    {"Warning! Drive Identity Structure", checksum, LogId::identify()},
    {"Warning! SMART Attribute Data Structure", checksum, LogId::smart_data()},
    {"Warning! SMART Attribute Thresholds Structure", checksum, LogId::smart_thresholds()},
    {"Warning! SMART ATA Error Log Structure", checksum, LogId::smart(0x01)},
    {"Warning! SMART Extended Comprehensive Error Log Structure", checksum, LogId::gpl(0x03)},
    {"Warning! SMART Self-Test Log Structure", checksum, LogId::smart(0x06)},
    {"Warning! SMART Extended Self-test Log Structure", checksum, LogId::gpl(0x07)},
    {"Warning! SMART Selective Self-Test Log Structure", checksum, LogId::smart(0x09)},
    {"Warning! SATA Phy Event Counters", checksum, LogId::gpl(0x11)},
    {"Warning: ATA error count", Notice::Kind::count_index_mismatch, LogId::smart(0x01)},
    {"Warning: ATA Specification requires self-test log structure revision",
     Notice::Kind::version_unexpected, LogId::smart(0x06)},
    {"Unknown SCT Status format version", Notice::Kind::version_unexpected, LogId::smart(0xe0)},
    {"Invalid Self-test Log index", Notice::Kind::index_out_of_range, LogId::gpl(0x07)},
    {"SMART Enabled.", Notice::Kind::drive_changed, std::nullopt},
});

// The logs that we read, and the option that makes smartctl print each.
struct Printable {
    LogId log;
    std::string_view option;
};

constexpr auto printable_logs = std::to_array<Printable>({
    {LogId::smart(0x01), "-l error"},
    {LogId::smart(0x02), "-l smartlog,0x02,0-max"},
    {LogId::gpl(0x03), "-l xerror"},
    {LogId::gpl(0x04), "-l devstat"},
    {LogId::smart(0x06), "-l selftest"},
    {LogId::gpl(0x07), "-l xselftest"},
    {LogId::smart(0x09), "-l selective"},
    {LogId::gpl(0x0c), "-l defects"},
    {LogId::gpl(0x10), "-l gplog,0x10"},
    {LogId::gpl(0x11), "-l sataphy"},
    {LogId::gpl(0x21), "-l gplog,0x21"},
    {LogId::gpl(0x22), "-l gplog,0x22"},
});

// The extended logs print their index in four digits, and the summary log in two.
std::optional<LogId> log_with_invalid_index(std::string_view text) {
    Scanner scan(text);
    if (!scan.take("Invalid Error Log index = 0x")) {
        return std::nullopt;
    }
    return scan.word().size() >= 4 ? LogId::gpl(0x03) : LogId::smart(0x01);
}

}  // namespace

bool AtaCapture::read_doubt_of_health(std::string_view text) {
    const bool doubted = begins(text, "Warning: This result is based on an Attribute check");
    if (doubted) {
        records().smart_healthy.reset();
    }
    return doubted;
}

AtaCapture::Message AtaCapture::read_message(std::string_view text, std::uint32_t line) {
    std::optional<Warning> warning;
    for (const Warning& known : warnings) {
        if (begins(text, known.begins)) {
            warning = known;
        }
    }
    if (const auto log = log_with_invalid_index(text)) {
        warning = {.kind = Notice::Kind::index_out_of_range, .log = log};
    }
    if (warning) {
        const bool changed = warning->kind == Notice::Kind::drive_changed;
        add({.kind = warning->kind,
             .log = warning->log,
             .line = line,
             .text = changed ? "smartctl sent the command that switches SMART on. If SMART was "
                               "off before, that is a lasting change to the drive."
                             : quoting_smartctl(text),
             .attributed_to = tool()});
    }
    for (const Refusal& refusal : refusals) {
        if (begins(text, refusal.begins)) {
            if (!holds(refusal.log)) {
                absent(refusal.log, refusal.availability, quoting_smartctl(text), line);
            }
            return Message::refusal;
        }
    }
    return warning ? Message::warning : Message::none;
}

// smartctl learns from the GP directory which logs exist, and without it calls them unsupported.
void AtaCapture::doubt_unsupported_logs() {
    const LogRecord* directory = find_log(evidence(), LogId::gpl(0x00));
    if (directory == nullptr || directory->availability == Availability::present ||
        directory->availability == unsupported) {
        return;
    }
    for (LogRecord& log : evidence().logs) {
        if (log.id.space == LogId::Space::gpl && log.availability == unsupported) {
            log.availability = directory->availability;
            log.note = fmt::format(
                "smartctl calls the log not supported, but {} the directory that would list it.",
                log.availability == unreadable ? "could not read" : "did not read");
        }
    }
}

void AtaCapture::list_unprinted_logs() {
    const auto& notices = evidence().notices;
    const bool cut = std::any_of(notices.begin(), notices.end(), [](const Notice& notice) {
        return notice.kind == Notice::Kind::log_truncated;
    });
    for (const ata::Directory& directory : records().directories) {
        const auto line = find_log(evidence(), directory.id)->line;
        for (const auto& [log, option] : printable_logs) {
            const bool mentioned = find_log(evidence(), LogId::smart(log.address)) != nullptr ||
                                   find_log(evidence(), LogId::gpl(log.address)) != nullptr;
            if (log.space == directory.id.space && directory.pages.contains(log.address) &&
                !mentioned) {
                absent(log, not_attempted,
                       cut ? "The drive lists this log, but the text breaks off without it."
                           : fmt::format("The drive lists this log, but the dump does not hold "
                                         "it. \"smartctl {}\" would have captured it.",
                                         option),
                       line.value_or(0));
            }
        }
    }
}

// Unless told otherwise, smartctl stops after 8 errors and 25 self-tests.
void AtaCapture::explain_short_tables() {
    const auto explain = [&](LogId id, std::string note) {
        LogRecord record = *find_log(evidence(), id);
        record.note = std::move(note);
        put_log(evidence(), std::move(record));
    };
    const auto gave_up = [&](LogId id) {
        explain(id, fmt::format("smartctl stopped at the invalid index and printed no entries. "
                                "\"{}\" would have captured them.",
                                capturing_command(id)));
    };
    for (const ata::ErrorLog& log : records().error_logs) {
        const auto held =
            std::min<std::uint32_t>(log.count.value_or(0), log.ring.slots.value_or(0));
        if (!log.ring.order_known) {
            gave_up(log.id);
        } else if (log.slots_shown && *log.slots_shown < held) {
            explain(log.id, fmt::format("The dump shows {} of the {} entries that the log can "
                                        "still hold. \"{}\" would have captured them all.",
                                        *log.slots_shown, held, capturing_command(log.id)));
        }
    }
    for (const ata::SelfTestLog& log : records().self_test_logs) {
        constexpr std::size_t usual_limit = 25;
        if (!log.ring.order_known) {
            gave_up(log.id);
        } else if (log.entries.size() == usual_limit && log.ring.slots > usual_limit) {
            explain(log.id, fmt::format("smartctl stops after 25 self-tests, and the log may hold "
                                        "older ones. \"{}\" would have captured them all.",
                                        capturing_command(log.id)));
        }
    }
}

std::optional<Part> AtaCapture::finish() && {
    if (evidence().logs.empty() && evidence().notices.empty()) {
        return std::nullopt;
    }
    doubt_unsupported_logs();
    list_unprinted_logs();
    explain_short_tables();
    return std::move(*this).take();
}

}  // namespace dw::dumps
