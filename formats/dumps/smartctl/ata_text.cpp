// The text that smartctl prints for an ATA drive with -x, -a or any part of them.

#include <algorithm>
#include <array>

#include "formats/ata/directory.hpp"
#include "formats/ata/ring.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/smartctl/error_table.hpp"
#include "formats/dumps/smartctl/rows.hpp"
#include "formats/dumps/smartctl/run.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

using RowReader = bool(const Line&, AtaCapture&);

// A line that opens a section. The error logs have no `rows`, since ErrorTable reads them.
struct Heading {
    std::string_view begins;
    std::optional<LogId> log;
    RowReader* rows = nullptr;
};

constexpr auto headings = std::to_array<Heading>({
    {"Device Model:", LogId::identify(), read_identity_row},
    {"General SMART Values:", LogId::smart_data(), read_general_row},
    {"SMART Attributes Data Structure revision number", LogId::smart_data(), read_attribute_row},
    {"ID# ATTRIBUTE_NAME", LogId::smart_data(), read_attribute_row},
    {"General Purpose Log Directory Version", LogId::gpl(0x00), read_directory_row},
    {"SMART Log Directory Version", LogId::smart(0x00), read_directory_row},
    {"SMART Log Directory Logging Version", LogId::smart(0x00), read_directory_row},
    {"SMART Extended Comprehensive Error Log Version:", LogId::gpl(0x03)},
    {"SMART Error Log Version:", LogId::smart(0x01)},
    {"SMART Extended Self-test Log Version:", LogId::gpl(0x07), read_self_test_row},
    {"SMART Self-test log structure revision number", LogId::smart(0x06), read_self_test_row},
    {"SMART Self-test log, version number", LogId::smart(0x06), read_self_test_row},
    {"SMART Selective self-test log data structure revision number", LogId::smart(0x09),
     read_selective_row},
    {"SCT Status Version:", LogId::smart(0xe0), read_sct_row},
    {"Device Statistics (GP Log 0x04)", LogId::gpl(0x04), read_statistic_row},
    {"Device Statistics (SMART Log 0x04)", LogId::smart(0x04), read_statistic_row},
    {"Pending Defects log (GP Log 0x0c)", LogId::gpl(0x0c), read_defect_row},
    {"SATA Phy Event Counters (GP Log 0x11)", LogId::gpl(0x11), read_phy_row},
    {"Seagate Field Access", LogId::gpl(0xa6), read_farm_row},
    {"SCT Temperature History Version:", std::nullopt},
});

bool looks_like_row(std::string_view text) {
    Scanner scan(text);
    static_cast<void>(scan.take("#") || scan.take("Error "));
    return scan.hex_word(2) || (!scan.done() && is_digit(scan.rest().front()));
}

// A line that ends the file without a line end may have lost the last digits of a number.
bool may_be_cut(const Line& line) {
    return line.end == Line::End::nothing && is_digit(line.text.back()) &&
           (looks_like_row(line.text) || contains(line.text, "Error Count:"));
}

// "1 (6 sectors)" after a ring log's heading.
ata::Ring ring_in_heading(Scanner& scan, LogId log) {
    ata::Ring ring{.version = fit<std::uint16_t>(scan.decimal())};
    const auto pages = scan.take("(") ? fit<std::uint16_t>(scan.decimal()) : std::nullopt;
    ring.slots = ata::ring_slots(log, scan.take("sector") ? pages : std::nullopt);
    return ring;
}

class AtaText {
public:
    explicit AtaText(Part part) : capture_(std::move(part)) {}
    AtaText(const AtaText&) = delete;
    AtaText& operator=(const AtaText&) = delete;
    ~AtaText() = default;

    // Returns false, and reads nothing, at a line that begins the same log again.
    bool read(const Line& line) {
        if (may_be_cut(line) && log_) {
            broken_ = &line;
        } else if (errors_ ? errors_->read(line) : rows_ != nullptr && rows_(line, capture_)) {
            after_row(line);
        } else if (!read_message(line)) {
            return read_heading(line);
        }
        return true;
    }

    [[nodiscard]] std::optional<Part> finish(bool text_ends) && {
        const Line* last = !text_ends ? nullptr : broken_ != nullptr ? broken_ : last_;
        const bool inside = last != nullptr && last->end != Line::End::blank_line && is_table() &&
                            (stray_ == nullptr || stray_->end == Line::End::nothing);
        const std::optional<LogId> cut_log = inside ? log_ : std::nullopt;
        const bool cut = last != nullptr &&
                         (broken_ != nullptr || (inside && rows_read_ == 0) || more_expected());
        close_section(last);
        const auto& notices = capture_.evidence().notices;
        const bool said = !notices.empty() && notices.back().kind == Notice::Kind::log_truncated;
        if (cut && !said) {
            capture_.cut_off(cut_log, last->number);
        }
        if (!capture_.holds(LogId::identify())) {
            capture_.records().identify.reset();
        }
        return std::move(capture_).finish();
    }

private:
    [[nodiscard]] bool is_table() const {
        return errors_ || rows_ == read_self_test_row || rows_ == read_attribute_row ||
               rows_ == read_defect_row || rows_ == read_statistic_row;
    }
    [[nodiscard]] bool holds_events() const { return errors_ || rows_ == read_self_test_row; }

    // Only -a and -x give identity, health and general values together. Both go on to the
    // self-tests, and -x to the phy counters. Publishers drop the lines on what a drive does not
    // support.
    [[nodiscard]] bool more_expected() {
        const auto mentioned = [&](LogId log) {
            return find_log(capture_.evidence(), log) != nullptr;
        };
        const auto awaited = [&](LogId log) {
            return ata::listed_pages(capture_.records(), log) && !mentioned(log);
        };
        if (!capture_.holds(LogId::identify()) || !health_ || !general_) {
            return false;
        }
        const bool in_self_tests =
            rows_ == read_self_test_row && last_->end != Line::End::blank_line;
        const auto& data = capture_.records().smart_data;
        const bool keeps_no_logs = data && data->error_logging == false;
        const bool past_self_tests = mentioned(LogId::smart(0x06)) || mentioned(LogId::gpl(0x07)) ||
                                     capture_.holds(LogId::gpl(0x11));
        return awaited(LogId::gpl(0x11)) || (in_self_tests && !ends_with_self_tests()) ||
               (!past_self_tests && !(keeps_no_logs && last_->end == Line::End::blank_line));
    }

    // Up to 5.30, smartctl knew no selective log to print after the self-tests.
    [[nodiscard]] bool ends_with_self_tests() const {
        Scanner scan(capture_.tool());
        return scan.take("smartctl 5.") && scan.decimal() <= 30U;
    }

    void after_row(const Line& line) {
        if (stray_ != nullptr && holds_events()) {
            capture_.unread(log_, stray_->number);
        }
        stray_ = nullptr;
        last_ = &line;
        ++rows_read_;
        // The end of "smartctl -a": whatever follows is another tool's.
        if (rows_ == read_selective_row && begins(line.text, "Selective self-test flags")) {
            close_section(nullptr);
        }
    }

    bool read_message(const Line& line) {
        Scanner scan(line.text);
        if (scan.take("SMART overall-health self-assessment test result:")) {
            health_ = true;
            if (const bool passed = scan.take("PASSED"); passed || scan.take("FAILED")) {
                capture_.records().smart_healthy = passed;
            }
        } else if (capture_.read_doubt_of_health(line.text)) {
            health_ = true;
        } else if (rows_ == read_statistic_row && rows_read_ == 0 && log_ &&
                   (scan.take("Read Device Statistics") || scan.take("Device Statistics page"))) {
            capture_.absent(*log_, Availability::unreadable,
                            "smartctl could not read the list of its pages.", line.number);
            capture_.records().statistics.reset();
        } else if ((errors_ && scan.take("ATA_READ_LOG_EXT (addr=0x03") && rows_read_ > 0 &&
                    !contains(line.text, "page=0,")) ||
                   (scan.take("Read Pending Defects log") && rows_read_ > 0)) {
            capture_.add({.kind = Notice::Kind::log_truncated,
                          .log = log_,
                          .line = line.number,
                          .text = quoting_smartctl(line.text),
                          .attributed_to = capture_.tool()});
        } else if (const auto message = capture_.read_message(line.text, line.number);
                   message == AtaCapture::Message::none) {
            return false;
        } else if (message == AtaCapture::Message::refusal && is_table()) {
            close_section(nullptr);
        }
        last_ = &line;
        return true;
    }

    // The SMART data comes under several headings.
    bool begins_again(const Heading& heading) {
        if (heading.rows == read_general_row) {
            return general_;
        }
        const auto& data = capture_.records().smart_data;
        return heading.log == LogId::smart_data() ? data && !data->attributes.empty()
                                                  : heading.log && capture_.holds(*heading.log);
    }

    bool read_heading(const Line& line) {
        for (const Heading& heading : headings) {
            if (begins(line.text, heading.begins)) {
                if (begins_again(heading) || (errors_ && heading.log == log_)) {
                    return false;
                }
                open_section(heading, line);
                return true;
            }
        }
        if (const auto log = ErrorTable::log_of_line(line.text); log && log != log_) {
            return open_headless_errors(*log, line);
        }
        read_stray(line);
        return true;
    }

    // Entries pasted without the lines above them.
    bool open_headless_errors(LogId log, const Line& line) {
        if (capture_.holds(log)) {
            return false;
        }
        close_section(nullptr);
        log_ = log;
        errors_.emplace(capture_, ata::ErrorLog{.id = log}, line.number);
        if (begins(line.text, "Error ")) {
            capture_.add({.kind = Notice::Kind::log_truncated,
                          .log = log,
                          .line = line.number,
                          .text = "The text lacks the beginning of the log, with its count of "
                                  "errors and any newer entries."});
        }
        return read(line);
    }

    // What follows the last table is most likely a prompt or a note, so a line that is nothing
    // like a row counts as unread only once the table goes on after it.
    void read_stray(const Line& line) {
        if (begins(line.text, "Num Test_Description Status Remaining") ||
            (stray_ == nullptr && is_table() && looks_like_row(line.text))) {
            if (line.end == Line::End::nothing) {
                broken_ = &line;
            } else {
                capture_.unread(is_table() ? log_ : std::nullopt, line.number);
            }
        } else {
            one_stray_ = stray_ == nullptr;
            stray_ = one_stray_ ? &line : stray_;
        }
    }

    void open_section(const Heading& heading, const Line& line) {
        close_section(nullptr);
        last_ = &line;
        log_ = heading.log;
        rows_ = heading.rows;
        if (!log_) {
            return;
        }
        Scanner scan(line.text);
        scan.take(heading.begins);
        if (rows_ == nullptr) {
            const ata::Ring ring = ring_in_heading(scan, *log_);
            errors_.emplace(capture_, ata::ErrorLog{.id = *log_, .ring = ring}, line.number);
            return;
        }
        capture_.present(*log_, line.number);
        make_record(*log_, scan, line);
    }

    void make_record(LogId log, Scanner& scan, const Line& line) {
        ata::Records& records = capture_.records();
        const auto version = [&] { return fit<std::uint16_t>(scan.decimal()); };
        if (rows_ == read_identity_row) {
            records.identify = {.origin = origin_of(line), .model = std::string(scan.rest())};
        } else if (rows_ == read_general_row || rows_ == read_attribute_row) {
            general_ = general_ || rows_ == read_general_row;
            made(records.smart_data);
        } else if (rows_ == read_directory_row) {
            records.directories.push_back({.id = log, .version = version().value_or(0)});
        } else if (rows_ == read_self_test_row) {
            records.self_test_logs.push_back({log, ring_in_heading(scan, log)});
        } else if (rows_ == read_selective_row) {
            records.selective = {.version = version()};
        } else if (rows_ == read_sct_row) {
            records.sct_status = {log, origin_of(line), version().value_or(0)};
        } else if (rows_ == read_statistic_row) {
            records.statistics = {.id = log};
        }
    }

    // `last` is the final line, where the text ends in this section.
    void close_section(const Line* last) {
        const bool understood = errors_ ? errors_->understood() : rows_read_ > 0;
        const bool unread = holds_events() && !understood && stray_ != nullptr;
        if (unread && last != nullptr && one_stray_) {
            capture_.cut_off(log_, stray_->number);
        } else if (unread) {
            capture_.unread(log_, stray_->number);
        }
        ata::Records& records = capture_.records();
        if (errors_) {
            errors_->close(last, last != nullptr && (broken_ != nullptr || more_expected()));
        } else if (rows_ == read_self_test_row) {
            auto& tests = records.self_test_logs.back().entries;
            std::reverse(tests.begin(), tests.end());
            const bool lost = unread || (last != nullptr && last->end != Line::End::blank_line &&
                                         !begins(last->text, "No self-tests"));
            if (tests.empty() && lost && records.self_test_logs.back().ring.order_known) {
                records.self_test_logs.pop_back();
                give_up();
            }
        } else if (rows_ == read_defect_row && rows_read_ == 0) {
            records.pending_defects.reset();
            give_up();
        }
        errors_.reset();
        log_.reset();
        rows_ = nullptr;
        stray_ = nullptr;
        rows_read_ = 0;
    }

    void give_up() {
        if (log_ && last_ != nullptr) {
            capture_.give_up(*log_, last_->number);
        }
    }

    AtaCapture capture_;
    std::optional<LogId> log_;  // of the open section
    RowReader* rows_ = nullptr;
    std::optional<ErrorTable> errors_;
    std::size_t rows_read_ = 0;
    const Line* last_ = nullptr;    // the last line that was understood
    const Line* stray_ = nullptr;   // the first that was not, since then
    const Line* broken_ = nullptr;  // a row that the end of the file may have cut
    bool one_stray_ = false;
    bool health_ = false;
    bool general_ = false;
};

}  // namespace

std::vector<Part> read_smartctl_text(const Input& input) {
    std::vector<Part> parts;
    for (SmartctlRun run : smartctl_runs(input.lines)) {
        while (!run.lines.empty()) {
            AtaText text(part_of(run));
            const auto again = std::find_if(run.lines.begin(), run.lines.end(), [&](Line& line) {
                return !line.claimed && !text.read(line);
            });
            run.lines = {again, run.lines.end()};
            if (auto part = std::move(text).finish(run.lines.empty())) {
                if (run.windows) {
                    mark_windows_zone(*part);
                }
                add_part(parts, std::move(*part), input);
            }
        }
    }
    return parts;
}

}  // namespace dw::dumps
