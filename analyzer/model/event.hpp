#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/model/fact.hpp"
#include "formats/base/units.hpp"

namespace dw {

enum class EventKind : std::uint8_t {
    error,
    self_test,
    pending_defect,
    stream_error,
    ncq_error,
    power_on,
    firmware_change,
    clock_change,
    format,
    sanitize,
    other,
};

enum class ErrorClass : std::uint8_t { medium, link, address, refused, device_fault, unknown };

// What an event's hour stamp is worth.
enum class StampReading : std::uint8_t {
    no_stamp,      // the log records no hours
    no_clock,      // there is nothing to measure the stamp against
    as_recorded,   // one candidate: the stamp itself
    wrapped,       // one candidate, a multiple of 65,536 above the stamp
    ambiguous,     // several candidates
    filler,        // a pattern that firmware writes in place of an hour
    stuck,         // the stamps stopped at their highest value
    out_of_order,  // no hour fits between its neighbours
    meaningless,   // the log's stamps jump about
    after_clock,   // later than the drive's present clock, or older than an entry that is
    implausible,   // the entry itself is not believable
};

struct EventHours {
    // For an entry without a stamp that its log places between two stamped ones.
    struct Between {
        PowerOnHours least{};
        PowerOnHours most{};
        std::optional<PowerOnHours> estimate;  // from the entry's timestamp; it bounds nothing
    };
    std::optional<PowerOnHours> recorded;
    std::optional<std::vector<PowerOnHours>> candidates;  // ascending
    StampReading reading = StampReading::no_stamp;
    std::optional<Between> between;
};

// Bounds, never a date: a drive may lie switched off for any length of time.
struct Calendar {
    std::optional<UtcTime> earliest;
    std::optional<UtcTime> latest;
    bool earliest_from_anchor = false;  // the bound rests on the examiner's --anchor
    bool latest_from_anchor = false;
};

// One slot of the history up to an error.
struct Command {
    enum class Slot : std::uint8_t { command, hardware_reset, software_reset, garbage };
    Slot slot = Slot::command;
    std::uint8_t opcode = 0;
    std::string_view name;
    std::uint16_t features = 0;
    std::uint16_t count = 0;
    std::uint8_t device = 0;
    std::uint8_t control = 0;
    std::uint64_t lba_registers = 0;       // as logged
    std::optional<Lba> lba;                // where the registers are a whole address
    std::optional<std::uint32_t> sectors;  // where the command has a length
    std::optional<Uptime> uptime;
};

struct Event {
    EventKind kind = EventKind::error;
    std::string description;  // a phrase for a lay reader: "Unreadable sector during a read"
    std::optional<std::uint64_t> number;
    EventHours hours;
    Calendar calendar;

    std::optional<std::uint8_t> error;
    std::optional<std::uint16_t> status;
    std::optional<ErrorClass> error_class;
    std::optional<bool> failed;  // self-tests: nothing if it was aborted or is running
    std::optional<Lba> lba;      // only where the log gives a whole address that means something
    std::optional<Lba> lba_at_face_value;  // where that differs from `lba`
    std::vector<Command> commands;         // oldest first
    std::optional<std::uint32_t> failing_command;
    std::vector<Fact> facts;

    std::string implausible;                 // why the entry is not believable; else empty
    std::optional<std::uint32_t> repeat_of;  // the event that this entry repeats in the same log
    bool after_previous = true;              // it is known to follow the event listed before it
    std::optional<std::uint32_t> after_acquisition;  // the last one known to precede it
    std::optional<std::uint32_t> session;            // index into Chronology::sessions
    std::optional<std::uint32_t> incident;           // index into Chronology::incidents
    std::vector<Source> sources;                     // the fullest first

    // Conclusions may rest on it: it is neither implausible nor a repeat.
    [[nodiscard]] bool is_sound() const { return implausible.empty() && !repeat_of; }
    [[nodiscard]] bool is_held_by(std::optional<std::uint32_t> acquisition) const;
    // Of those that hold it.
    [[nodiscard]] std::uint32_t first_acquisition() const;
    [[nodiscard]] std::uint32_t last_acquisition() const;
};

[[nodiscard]] inline bool is_placed(const Event& event) {
    return event.hours.candidates && !event.hours.candidates->empty();
}

[[nodiscard]] constexpr bool concerns_a_sector(std::optional<ErrorClass> error_class) {
    return error_class == ErrorClass::medium || error_class == ErrorClass::address;
}

[[nodiscard]] std::string hours_text(PowerOnHours hours);  // "18,994"
// "18,983", "2,601 or 68,137".
[[nodiscard]] std::string candidates_text(const std::vector<PowerOnHours>& candidates);

[[nodiscard]] std::string_view to_string(EventKind kind);
[[nodiscard]] std::string_view to_string(ErrorClass error_class);
[[nodiscard]] std::string_view to_string(StampReading reading);
[[nodiscard]] std::string_view to_string(Command::Slot slot);

}  // namespace dw
