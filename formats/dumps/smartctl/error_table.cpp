#include "formats/dumps/smartctl/error_table.hpp"

#include <algorithm>
#include <array>

#include "formats/base/text.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

constexpr std::size_t commands_per_entry = 5;

// A row of registers in hex, and ways to join neighbours.
class Registers {
public:
    bool read(Scanner& scan, std::size_t count) {
        for (std::size_t i = 0; i < count; ++i) {
            const auto value = scan.hex_word(2);
            if (!value) {
                return false;
            }
            values_.at(size_++) = static_cast<std::uint8_t>(*value);
        }
        return true;
    }
    // "ER:04 SC:00 SN:00 ...", in smartctl 5.0.
    bool read_labelled(Scanner& scan, std::initializer_list<std::string_view> labels) {
        return std::all_of(labels.begin(), labels.end(), [&](std::string_view label) {
            return scan.take(label) && read(scan, 1);
        });
    }
    std::uint8_t operator[](std::size_t at) const { return values_.at(at); }
    [[nodiscard]] std::uint16_t pair(std::size_t at) const {
        return static_cast<std::uint16_t>(values_.at(at) << 8U | values_.at(at + 1));
    }
    [[nodiscard]] std::uint64_t lba_48(std::size_t at) const {
        return std::uint64_t{pair(at)} << 32U | std::uint64_t{pair(at + 2)} << 16U | pair(at + 4);
    }
    [[nodiscard]] std::uint64_t lba_24(std::size_t at) const {
        return ByteView(values_).integer(at, 3);
    }

private:
    std::array<std::uint8_t, 13> values_{};
    std::size_t size_ = 0;
};

// "1d+17:22:32.736", "00:01:07.220", or seconds as "315.769" before smartctl 5.30.
std::optional<Uptime> read_uptime(Scanner& scan) {
    auto first = fit<std::uint32_t>(scan.decimal());
    std::int64_t seconds = 0;
    if (first && scan.take("d+")) {
        seconds = std::int64_t{*first} * 24;
        first = fit<std::uint32_t>(scan.decimal());
    }
    if (!first) {
        return std::nullopt;
    }
    seconds += *first;
    for (int field = 0; field < 2 && scan.take(":"); ++field) {
        const auto part = fit<std::uint8_t>(scan.decimal());
        if (!part) {
            return std::nullopt;
        }
        seconds = seconds * 60 + *part;
    }
    const std::string_view fraction = scan.take(".") || scan.take(",") ? scan.word() : "";
    const auto milliseconds = fraction.size() == 3 ? parse_unsigned(fraction) : std::nullopt;
    if (!milliseconds) {
        return std::nullopt;
    }
    return Uptime(seconds * 1000 + static_cast<std::int64_t>(*milliseconds));
}

// A reserved or vendor's state is printed without its number, and so stays unknown.
std::optional<std::uint8_t> state_named(std::string_view text) {
    static constexpr std::array<std::string_view, 5> states{
        "in an unknown state", "sleeping", "in standby mode", "active or idle", "doing SMART"};
    const auto* found = std::find_if(states.begin(), states.end(),
                                     [&](std::string_view state) { return begins(text, state); });
    return found == states.end() ? std::nullopt
                                 : std::optional(static_cast<std::uint8_t>(found - states.begin()));
}

bool read_result(Scanner scan, bool extended, ata::ErrorEntry& entry) {
    Registers r;
    if (extended) {  // ER -- ST COUNT LBA_48 LH LM LL DV DC
        if (!r.read(scan, 1) || !scan.take("--") || !r.read(scan, 11)) {
            return false;
        }
        entry.status = r[1];
        entry.count = r.pair(2);
        entry.lba = r.lba_48(4);
        entry.device = r[10];
    } else if (scan.rest().starts_with("ER:")) {
        if (!r.read_labelled(scan, {"ER:", "SC:", "SN:", "CL:", "CH:", "D/H:", "ST:"})) {
            return false;
        }
        entry.count = r[1];
        entry.lba = r.lba_24(2);
        entry.device = r[5];
        entry.status = r[6];
    } else {  // ER ST SC SN CL CH DH
        if (!r.read(scan, 7) || scan.hex_word(2)) {
            return false;
        }
        entry.status = r[1];
        entry.count = r[2];
        entry.lba = r.lba_24(3);
        entry.device = r[6];
    }
    entry.error = r[0];
    return true;
}

std::optional<ata::CommandSlot> read_command(const Line& line, bool extended, bool control_first) {
    Scanner scan(line.text);
    Registers r;
    if (!r.read(scan, extended ? 13 : 8) || scan.hex_word(2)) {
        return std::nullopt;
    }
    ata::CommandSlot command{.origin = origin_of(line), .opcode = r[0]};
    if (extended) {  // CR FEATR COUNT LBA_48 LH LM LL DV DC
        command.features = r.pair(1);
        command.count = r.pair(3);
        command.lba = r.lba_48(5);
        command.device = r[11];
        command.control = r[12];
    } else {  // CR FR SC SN CL CH DH DC
        command.features = r[1];
        command.count = r[2];
        command.lba = r.lba_24(3);
        command.device = r[6];
        command.control = r[7];
    }
    if (control_first) {
        std::swap(command.opcode, command.control);
    }
    command.uptime = read_uptime(scan);
    return command;
}

}  // namespace

std::optional<LogId> ErrorTable::log_of_line(std::string_view text) {
    if (begins(text, "Device Error Count:") || begins(text, "ATA Error Count:")) {
        return text.front() == 'D' ? LogId::gpl(0x03) : LogId::smart(0x01);
    }
    Scanner scan(text);
    if (!scan.take("Error ") || !scan.signed_decimal()) {
        return std::nullopt;
    }
    const bool slot = scan.take("[") && scan.decimal() && scan.take("]");
    if (!scan.take("occurred at disk power-on lifetime:")) {
        return std::nullopt;
    }
    return slot ? LogId::gpl(0x03) : LogId::smart(0x01);
}

bool ErrorTable::read(const Line& line) {
    return read_entry_body(line) || read_entry_head(line) || read_header(line);
}

bool ErrorTable::read_header(const Line& line) {
    Scanner scan(line.text);
    if (scan.take("No Errors Logged")) {
        log_.count = 0;
    } else if (scan.take("Device Error Count:") || scan.take("ATA Error Count:")) {
        log_.count = fit<std::uint16_t>(scan.grouped_decimal());
        newest_ = log_.count;
    } else if (scan.take("Invalid Error Log index =")) {
        capture_->read_message(line.text, line.number);
        if (const auto index = fit<std::uint32_t>(scan.hex()); !scan.take(", trying")) {
            log_.ring.index = extended() ? index : std::nullopt;
            log_.ring.order_known = false;
        }
    } else if (scan.take("Warning: ATA error count")) {
        capture_->read_message(line.text, line.number);
    } else {
        // The legend: "CR = Command Register", and three lines on the time stamps.
        return shown_ == 0 && (contains(line.text, "Register") || contains(line.text, "register") ||
                               contains(line.text, "49.710") || contains(line.text, "DD=days") ||
                               begins(line.text, "Powered_Up_Time") || scan.take("Timestamp"));
    }
    return true;
}

bool ErrorTable::read_entry_head(const Line& line) {
    Scanner scan(line.text);
    const auto number = scan.take("Error ") ? scan.signed_decimal() : std::nullopt;
    if (!number) {
        return false;
    }
    close_entry();
    const auto slot = scan.take("[") ? fit<std::uint16_t>(scan.decimal()) : std::nullopt;
    if (slot.has_value() != extended() || (slot && !scan.take("]"))) {
        return false;
    }
    const bool empty = scan.take("log entry is empty");
    const auto hours = scan.take("occurred at disk power-on lifetime:")
                           ? fit<std::uint16_t>(scan.grouped_decimal())
                           : std::nullopt;
    constexpr std::int64_t highest = 0xffff;
    newest_ = newest_.value_or(*number);
    if ((!empty && !(hours && scan.take("hours"))) || *number < -highest || *newest_ > highest ||
        *number > *newest_ - shown_) {
        return false;
    }
    const auto age = static_cast<std::uint32_t>(*newest_ - *number);
    if (extended() && age != shown_) {  // smartctl leaves out no slot of 03h, so lines were lost
        capture_->unread(log_.id, line.number);
    }
    if (age == 0 && slot && log_.count) {
        log_.ring.index = *slot + 1U;
    }
    shown_ = age + 1;
    if (hours) {
        entry_ = {.origin = origin_of(line), .slot = slot, .age = age, .hours = *hours};
        has_result_ = in_commands_ = false;
    }
    return true;
}

bool ErrorTable::read_entry_body(const Line& line) {
    if (!entry_) {
        return false;
    }
    if (in_commands_ && entry_->commands.size() < commands_per_entry) {
        if (const auto command = read_command(line, extended(), control_first_)) {
            entry_->commands.push_back(*command);
            return true;
        }
    }
    Scanner scan(line.text);
    if (!has_result_ && !in_commands_ && read_result(scan, extended(), *entry_)) {
        has_result_ = true;
    } else if (scan.take("When the command that caused the error occurred, the device was")) {
        entry_->state = state_named(scan.rest());
    } else if (scan.take("DCR FR SC SN CL CH D/H CR")) {
        in_commands_ = control_first_ = true;
    } else if (scan.take(extended() ? "CR FEATR COUNT LBA_48" : "CR FR SC SN CL CH DH DC")) {
        in_commands_ = true;
    } else {
        return scan.take("-- ") || scan.take("ER -- ST COUNT") || scan.take("ER ST SC SN") ||
               scan.take("After command completion") || scan.take("Commands leading to") ||
               scan.take("Sequence of commands leading to");
    }
    return true;
}

void ErrorTable::close_entry() {
    if (!entry_) {
        return;
    }
    if (!has_result_ || !in_commands_) {
        capture_->unread(log_.id, entry_->origin.line.value_or(line_));
    }
    if (has_result_) {
        std::reverse(entry_->commands.begin(), entry_->commands.end());
        log_.entries.push_back(std::move(*entry_));
    }
    entry_.reset();
}

bool ErrorTable::understood() const {
    return log_.count == 0 || shown_ > 0 || !log_.ring.order_known;
}

bool ErrorTable::all_shown() const {
    constexpr std::uint32_t usual_limit = 8;
    const std::uint32_t held =
        std::min<std::uint32_t>(log_.count.value_or(0xffff), log_.ring.slots.value_or(0xffff));
    return shown_ >= held || shown_ == usual_limit || !log_.ring.order_known;
}

void ErrorTable::close(const Line* last, bool more_expected) {
    if (last != nullptr) {
        const bool closed = last->end == Line::End::blank_line;
        const bool final = all_shown() && !more_expected;
        const std::size_t commands = entry_ ? entry_->commands.size() : 0;
        const bool whole =
            in_commands_ && commands > 0 && (closed || final || commands == commands_per_entry);
        if (entry_ && !whole) {
            shown_ = entry_->age.value_or(0);
            entry_.reset();
            capture_->cut_off(log_.id, last->number);
        } else if (!all_shown() && (!closed || shown_ == 0 || !extended())) {
            capture_->cut_off(log_.id, last->number);
        }
    }
    close_entry();
    if (!log_.count && log_.entries.empty() && log_.ring.order_known) {
        capture_->give_up(log_.id, line_);
        return;
    }
    const bool stopped_short =
        extended() || !log_.ring.order_known || (last != nullptr && !all_shown());
    if (stopped_short && (!log_.ring.slots || shown_ < *log_.ring.slots)) {
        log_.slots_shown = shown_;
    }
    std::reverse(log_.entries.begin(), log_.entries.end());
    capture_->present(log_.id, line_);
    capture_->records().error_logs.push_back(std::move(log_));
}

}  // namespace dw::dumps
