// The text that smartctl prints for an ATA drive with -x, -a or any part of them.

#include <algorithm>

#include "formats/ata/directory.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/smartctl/error_table.hpp"
#include "formats/dumps/smartctl/run.hpp"
#include "formats/dumps/smartctl/sections.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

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

class AtaText {
public:
    explicit AtaText(Part part) : capture_(std::move(part)) {}
    AtaText(const AtaText&) = delete;
    AtaText& operator=(const AtaText&) = delete;
    ~AtaText() = default;

    // Returns false, and reads nothing, at a line that begins the same log again.
    bool read(const Line& line) {
        if (may_be_cut(line) && section_.log) {
            broken_ = &line;
        } else if (read_row(line)) {
            after_row(line);
        } else if (!read_message(line)) {
            return read_heading(line);
        }
        return true;
    }

    [[nodiscard]] std::optional<Part> finish(bool text_ends) && {
        const Line* last = !text_ends ? nullptr : broken_ != nullptr ? broken_ : last_;
        const bool inside = last != nullptr && last->end != Line::End::blank_line &&
                            section_.is_table() &&
                            (stray_ == nullptr || stray_->end == Line::End::nothing);
        const std::optional<LogId> cut_log = inside ? section_.log : std::nullopt;
        const bool cut = last != nullptr &&
                         (broken_ != nullptr || (inside && rows_read_ == 0) || more_expected());
        close_section(last);
        // Closing a table may have said it already, under the table's own log.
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
    using Holds = Section::Holds;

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
            section_.holds == Holds::self_tests && last_->end != Line::End::blank_line;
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

    bool read_row(const Line& line) {
        return errors_ ? errors_->read(line)
                       : section_.read_row != nullptr && section_.read_row(line, capture_);
    }

    void after_row(const Line& line) {
        if (stray_ != nullptr && section_.holds_events()) {
            capture_.unread(section_.log, stray_->number);
        }
        stray_ = nullptr;
        last_ = &line;
        ++rows_read_;
        // The end of "smartctl -a": whatever follows is another tool's.
        if (section_.holds == Holds::spans && begins(line.text, "Selective self-test flags")) {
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
        } else if (section_.holds == Holds::statistics && rows_read_ == 0 && section_.log &&
                   (scan.take("Read Device Statistics") || scan.take("Device Statistics page"))) {
            capture_.absent(*section_.log, Availability::unreadable,
                            "smartctl could not read the list of its pages.", line.number);
            capture_.records().statistics.reset();
        } else if ((errors_ && scan.take("ATA_READ_LOG_EXT (addr=0x03") && rows_read_ > 0 &&
                    !contains(line.text, "page=0,")) ||
                   (scan.take("Read Pending Defects log") && rows_read_ > 0)) {
            capture_.add({.kind = Notice::Kind::log_truncated,
                          .log = section_.log,
                          .line = line.number,
                          .text = quoting_smartctl(line.text),
                          .attributed_to = capture_.tool()});
        } else if (const auto message = capture_.read_message(line.text, line.number);
                   message == AtaCapture::Message::none) {
            return false;
        } else if (message == AtaCapture::Message::refusal && section_.is_table()) {
            close_section(nullptr);
        }
        last_ = &line;
        return true;
    }

    // The SMART data comes under several headings.
    bool begins_again(const Section& section) {
        if (section.holds == Holds::general_values) {
            return general_;
        }
        const auto& data = capture_.records().smart_data;
        return section.log == LogId::smart_data() ? data && !data->attributes.empty()
                                                  : section.log && capture_.holds(*section.log);
    }

    bool read_heading(const Line& line) {
        if (const Section* section = section_opened_by(line.text)) {
            if (begins_again(*section) || (errors_ && section->log == section_.log)) {
                return false;
            }
            open_section(*section, line);
            return true;
        }
        if (const auto log = ErrorTable::log_of_line(line.text); log && log != section_.log) {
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
        section_ = {.log = log, .holds = Holds::errors};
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
            (stray_ == nullptr && section_.is_table() && looks_like_row(line.text))) {
            if (line.end == Line::End::nothing) {
                broken_ = &line;
            } else {
                capture_.unread(section_.is_table() ? section_.log : std::nullopt, line.number);
            }
        } else {
            one_stray_ = stray_ == nullptr;
            stray_ = one_stray_ ? &line : stray_;
        }
    }

    void open_section(const Section& section, const Line& line) {
        close_section(nullptr);
        last_ = &line;
        section_ = section;
        Scanner scan(line.text);
        scan.take(section.heading);
        if (!section.log) {
            return;
        }
        if (section.holds == Holds::errors) {
            const ata::Ring ring = ring_in_heading(scan.rest(), *section.log);
            errors_.emplace(capture_, ata::ErrorLog{.id = *section.log, .ring = ring}, line.number);
            return;
        }
        general_ = general_ || section.holds == Holds::general_values;
        capture_.present(*section.log, line.number);
        if (section.open != nullptr) {
            section.open(*section.log, scan.rest(), line, capture_.records());
        }
    }

    // `last` is the final line, where the text ends in this section.
    void close_section(const Line* last) {
        const bool understood = errors_ ? errors_->understood() : rows_read_ > 0;
        const bool unread = section_.holds_events() && !understood && stray_ != nullptr;
        if (unread && last != nullptr && one_stray_) {
            capture_.cut_off(section_.log, stray_->number);
        } else if (unread) {
            capture_.unread(section_.log, stray_->number);
        }
        ata::Records& records = capture_.records();
        if (errors_) {
            errors_->close(last, last != nullptr && (broken_ != nullptr || more_expected()));
        } else if (section_.holds == Holds::self_tests) {
            auto& tests = records.self_test_logs.back().entries;
            std::reverse(tests.begin(), tests.end());
            const bool lost = unread || (last != nullptr && last->end != Line::End::blank_line &&
                                         !begins(last->text, "No self-tests"));
            if (tests.empty() && lost && records.self_test_logs.back().ring.order_known) {
                records.self_test_logs.pop_back();
                give_up();
            }
        } else if (section_.holds == Holds::defects && rows_read_ == 0) {
            records.pending_defects.reset();
            give_up();
        }
        errors_.reset();
        section_ = {};
        stray_ = nullptr;
        rows_read_ = 0;
    }

    void give_up() {
        if (section_.log && last_ != nullptr) {
            capture_.give_up(*section_.log, last_->number);
        }
    }

    AtaCapture capture_;
    Section section_;  // the open one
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
