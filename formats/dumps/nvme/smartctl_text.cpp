// The text that smartctl prints for an NVMe drive, from version 6.5 on, or any section of it.

#include <algorithm>

#include "formats/dumps/nvme/smartctl_rows.hpp"
#include "formats/dumps/smartctl/run.hpp"
#include "formats/dumps/text/scanner.hpp"
#include "formats/nvme/self_test_log.hpp"

namespace dw::dumps {
namespace {

std::optional<LogId> nvme_log_opened_by(std::string_view text) {
    if (begins(text, "SMART/Health Information (NVMe Log")) {
        return nvme::health_log_id;
    }
    if (begins(text, "Error Information (NVMe Log")) {
        return nvme::error_log_id;
    }
    if (begins(text, "Self-test Log (NVMe Log")) {
        return nvme::self_test_log_id;
    }
    return std::nullopt;
}

// "Model Number:" alone would not do, since hdparm prints it for ATA drives.
bool shows_nvme_drive(const Line& line) {
    return !line.claimed && (begins(line.text, "PCI Vendor") || nvme_log_opened_by(line.text) ||
                             begins(line.text, "Read NVMe Identify Controller failed"));
}

// Reads the sections of one run. Each `read_` function begins at its heading, and leaves the
// cursor after the last line that it understood.
class NvmeText {
public:
    NvmeText(Part part, Lines lines) : capture_(std::move(part)), lines_(lines) {}

    // Stops at a line that begins the same log again, and returns the lines from there.
    Lines read() {
        while (at_ < lines_.size()) {
            const Line& line = lines_[at_];
            const bool model = begins(line.text, "Model Number:");
            const auto log = model ? LogId::nvme_identify() : nvme_log_opened_by(line.text);
            if (line.claimed || (model && !identity_follows())) {
                ++at_;
            } else if (!log) {
                read_loose(line);
            } else if (find_log(capture_.evidence(), *log) != nullptr) {
                break;
            } else {
                const std::size_t first = at_;
                read_section(*log);
                claim(lines_.subspan(first, at_ - first));
            }
        }
        return lines_.subspan(at_);
    }

    [[nodiscard]] Part finish() && { return std::move(capture_).take(); }

private:
    [[nodiscard]] bool identity_follows() const {
        const Lines next = lines_.subspan(at_, std::min<std::size_t>(6, lines_.size() - at_));
        return std::any_of(next.begin(), next.end(), shows_nvme_drive);
    }

    // The next line, unless it ends the file in the middle of a number.
    [[nodiscard]] const Line* whole_line() const {
        if (at_ == lines_.size()) {
            return nullptr;
        }
        const Line& line = lines_[at_];
        return line.end == Line::End::nothing && is_digit(line.text.back()) ? nullptr : &line;
    }

    [[nodiscard]] bool at_section_end() const {
        return at_ == lines_.size() || nvme_log_opened_by(lines_[at_].text) ||
               begins(lines_[at_].text, "=== START OF");
    }

    // Says why a section stops short: the text ends, or goes on in a way that we cannot read.
    void report_short(LogId log) {
        if (at_ == lines_.size() || lines_[at_].end == Line::End::nothing) {
            capture_.cut_off(log, lines_.back().number);
            at_ = lines_.size();
        } else {
            capture_.unread(log, lines_[at_].number);
        }
    }

    // A row that we cannot read does not hide those after it.
    bool skip_unread_row(LogId log) {
        const Line* line = whole_line();
        if (line == nullptr || line->end == Line::End::nothing || !is_digit(line->text.front())) {
            return false;
        }
        capture_.unread(log, line->number);
        ++at_;
        return true;
    }

    // smartctl ends a table with a blank line, and a prompt may follow it at once.
    [[nodiscard]] bool table_broke_off() const {
        if (at_ == lines_.size()) {
            return lines_.back().end != Line::End::blank_line;
        }
        return is_digit(lines_[at_].text.front()) || lines_[at_].text.front() == '-';
    }

    bool take_line(std::string_view phrase) {
        const bool found = at_ < lines_.size() && begins(lines_[at_].text, phrase);
        at_ += found ? 1 : 0;
        return found;
    }

    void read_loose(const Line& line) {
        const bool ours = capture_.read_smartctl_message(line.text, line.number) ||
                          begins(line.text, "SMART overall-health self-assessment");
        lines_[at_++].claimed = ours;
    }

    void read_section(LogId log) {
        const Line& heading = lines_[at_++];
        if (log == nvme::health_log_id) {
            read_health(heading);
        } else if (log == nvme::error_log_id) {
            read_errors(heading);
        } else if (log == nvme::self_test_log_id) {
            read_self_tests(heading);
        } else {
            read_identity(heading);
        }
    }

    void read_identity(const Line& heading) {
        Scanner scan(heading.text);
        scan.take("Model Number:");
        capture_.records().controller = {origin_of(heading), std::string(scan.rest())};
        capture_.present(LogId::nvme_identify(), heading.number);
        std::size_t end = at_;
        for (; !at_section_end() && !begins(lines_[at_].text, "Model Number:"); ++at_) {
            const Line& line = lines_[at_];
            const bool may_be_cut = line.end == Line::End::nothing;
            if (!may_be_cut && read_nvme_identity_row(line, capture_)) {
                end = at_ + 1;
            }
        }
        at_ = end;
    }

    void read_health(const Line& heading) {
        nvme::Health health{.origin = origin_of(heading)};
        const std::size_t first = at_;
        // Going on past a strange line keeps the counters below it, as after a wrapped line.
        std::size_t end = at_;
        for (; !at_section_end() && whole_line() != nullptr && !health.error_entries; ++at_) {
            end = read_nvme_health_row(lines_[at_], health, capture_) ? at_ + 1 : end;
        }
        at_ = end;
        if (!health.error_entries) {  // the last counter that every version prints
            report_short(nvme::health_log_id);
        }
        if (end == first) {
            capture_.give_up(nvme::health_log_id, heading.number);
            return;
        }
        capture_.present(nvme::health_log_id, heading.number);
        capture_.records().health = health;
    }

    // Up to 7.1 smartctl reads every slot, "max 64 entries"; later it reads "16 of 64 entries".
    static nvme::ErrorLog error_log_of(const Line& heading) {
        nvme::ErrorLog log{.origin = origin_of(heading)};
        Scanner scan(heading.text);
        scan.skip_past(",");
        const bool all = scan.take("max");
        log.slots_read = fit<std::uint16_t>(scan.decimal());
        if (all) {
            log.slots = log.slots_read;
        } else if (scan.take("of")) {
            log.slots = fit<std::uint16_t>(scan.decimal());
        }
        return log;
    }

    void read_error_rows(nvme::ErrorLog& log) {
        while (const Line* line = whole_line()) {
            if (const auto entry = nvme_error_row(*line)) {
                log.entries.push_back(*entry);
                ++at_;
            } else if (!take_line("- [") && !skip_unread_row(nvme::error_log_id)) {
                break;
            }
        }
    }

    void read_errors(const Line& heading) {
        nvme::ErrorLog log = error_log_of(heading);
        if (take_line("No Errors Logged")) {
            capture_.keep(std::move(log), heading.number);
            return;
        }
        if (take_line("Num ErrCount SQId CmdId Status PELoc LBA NSID VS")) {
            read_error_rows(log);
        }
        if (log.entries.empty()) {
            report_short(nvme::error_log_id);
            capture_.give_up(nvme::error_log_id, heading.number);
            return;
        }
        const std::uint32_t slots_seen = log.entries.back().slot + 1;
        if (take_line("... (")) {
            Scanner scan(lines_[at_ - 1].text);
            scan.take("... (");
            const auto entries = fit<std::uint16_t>(scan.decimal());
            if (scan.take("entries not shown")) {
                log.entries_withheld = entries.value_or(0);
                log.slots_read = slots_seen;
            }
        } else if (slots_seen != log.slots_read && log.entries.back().number != 1 &&
                   table_broke_off()) {
            report_short(nvme::error_log_id);
            log.slots_read = slots_seen;
        }
        capture_.keep(std::move(log), heading.number);
    }

    void read_self_tests(const Line& heading) {
        nvme::SelfTestLog log{.origin = origin_of(heading)};
        at_ += at_ < lines_.size() && read_nvme_test_status(lines_[at_], log) ? 1U : 0U;
        if (take_line("No Self-tests Logged")) {
            capture_.keep(std::move(log), heading.number);
            return;
        }
        const bool known = take_line("Num Test_Description Status Power_on_Hours Failing_LBA NSID");
        while (const Line* line = known ? whole_line() : nullptr) {
            if (const auto test = nvme_self_test_row(*line)) {
                log.entries.push_back(*test);
                ++at_;
            } else if (!skip_unread_row(nvme::self_test_log_id)) {
                break;
            }
        }
        if (log.entries.empty() ||
            (log.entries.size() < nvme::self_test_slots && table_broke_off())) {
            report_short(nvme::self_test_log_id);
        }
        if (log.entries.empty()) {
            capture_.give_up(nvme::self_test_log_id, heading.number);
        } else {
            capture_.keep(std::move(log), heading.number);
        }
    }

    NvmeCapture capture_;
    Lines lines_;
    std::size_t at_ = 0;
};

}  // namespace

std::vector<Part> read_smartctl_nvme_text(const Input& input) {
    std::vector<Part> parts;
    if (std::none_of(input.lines.begin(), input.lines.end(), shows_nvme_drive)) {
        return parts;
    }
    for (SmartctlRun run : smartctl_runs(input.lines)) {
        while (std::any_of(run.lines.begin(), run.lines.end(), shows_nvme_drive)) {
            NvmeText text(part_of(run), run.lines);
            run.lines = text.read();
            if (Part part = std::move(text).finish(); !part.evidence.logs.empty()) {
                if (run.windows) {
                    mark_windows_zone(part);
                }
                add_part(parts, std::move(part), input);
            }
        }
    }
    return parts;
}

}  // namespace dw::dumps
