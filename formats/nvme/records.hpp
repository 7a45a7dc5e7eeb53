#pragma once

// What an NVMe drive's logs hold. The decoders fill these from bytes, and the dump readers from
// another tool's text, which may leave out any optional field.

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "formats/base/bytes.hpp"
#include "formats/base/log_id.hpp"
#include "formats/base/units.hpp"

namespace dw::nvme {

inline constexpr LogId error_log_id = LogId::nvme(0x01);
inline constexpr LogId health_log_id = LogId::nvme(0x02);
inline constexpr LogId firmware_log_id = LogId::nvme(0x03);
inline constexpr LogId self_test_log_id = LogId::nvme(0x06);
inline constexpr LogId event_log_id = LogId::nvme(0x0d);
inline constexpr LogId sanitize_log_id = LogId::nvme(0x81);

// A 128-bit counter. No drive can count past 64 bits, so a larger value is only marked.
struct Count {
    Origin origin;
    std::uint64_t value = 0;  // 0 where oversized
    bool oversized = false;
};

struct Controller {
    Origin origin;
    std::string model;  // trimmed; empty where not given
    std::string serial;
    std::string firmware;
    std::optional<std::uint32_t> version;         // 00010400h is 1.4.0; 0 before 1.2
    std::optional<std::uint8_t> max_transfer;     // MDTS: 2^n memory pages; 0 is no limit
    std::optional<std::uint16_t> admin_commands;  // OACS
    std::optional<std::uint8_t> log_attributes;   // LPA
    std::optional<std::uint32_t> error_slots;     // ELPE + 1
    std::optional<std::uint64_t> total_capacity;  // bytes; nothing where not reported
    std::optional<std::uint64_t> unallocated_capacity;
    std::optional<std::uint32_t> sanitize_kinds;   // SANICAP
    std::optional<std::uint64_t> event_log_limit;  // PELS, in bytes
    std::optional<std::uint32_t> namespaces;       // the highest id, not how many exist
};

struct Namespace {
    Origin origin;
    std::optional<std::uint64_t> size;  // bytes
    std::optional<std::uint32_t> sector_size;
};

struct ErrorEntry {
    Origin origin;
    std::uint32_t slot = 0;              // 0 is the newest
    std::uint64_t number = 0;            // over the drive's life, from 1
    std::optional<std::uint16_t> queue;  // 0 is the admin queue; nothing if there is none
    std::optional<std::uint16_t> command_id;
    std::uint16_t status = 0;                // as logged, with the phase tag in bit 0
    std::optional<std::uint16_t> parameter;  // where in the command the fault lay
    std::optional<Lba> lba;                  // as logged; it means something only for some errors
    std::optional<std::uint32_t> namespace_id;
    std::optional<std::uint8_t> opcode;  // from NVMe 2.0 on
};

// Log 01h.
struct ErrorLog {
    Origin origin;
    std::optional<std::uint32_t> slots_read;  // how many of the newest slots were looked at
    std::optional<std::uint32_t> slots;       // how many the drive has, where the source says
    std::uint32_t entries_withheld = 0;       // another tool read them, and did not print them
    std::vector<ErrorEntry> entries;          // oldest first; unused slots are left out
};

// Log 02h.
struct Health {
    Origin origin;
    std::optional<std::uint8_t> warnings;
    std::optional<int> temperature;     // degrees Celsius
    std::optional<std::uint8_t> spare;  // per cent, as are the next two
    std::optional<std::uint8_t> spare_threshold;
    std::optional<std::uint8_t> life_used;
    std::optional<Count> units_read;  // of 512,000 bytes, rounded up
    std::optional<Count> units_written;
    std::optional<Count> read_commands;
    std::optional<Count> write_commands;
    std::optional<Count> busy_minutes;
    std::optional<Count> power_cycles;
    std::optional<Count> power_on_hours;
    std::optional<Count> unsafe_shutdowns;
    std::optional<Count> media_errors;
    std::optional<Count> error_entries;
};

// Log 03h.
struct FirmwareLog {
    struct Slot {
        Origin origin;
        std::uint8_t number = 0;  // from 1
        std::string revision;
    };
    Origin origin;
    std::uint8_t active = 0;
    std::uint8_t next = 0;    // the slot that the next reset will start; 0 if none is chosen
    std::vector<Slot> slots;  // the filled ones
};

struct SelfTest {
    Origin origin;
    std::uint8_t type = 0;
    std::uint8_t result = 0;
    std::uint64_t hours = 0;
    std::optional<std::uint8_t> segment;
    std::optional<std::uint32_t> namespace_id;
    std::optional<Lba> lba;
    std::optional<std::uint8_t> status_type;
    std::optional<std::uint8_t> status_code;
};

// Log 06h.
struct SelfTestLog {
    Origin origin;
    std::uint8_t running = 0;  // the type of the test in progress; 0 if none
    std::uint8_t percent_done = 0;
    std::vector<SelfTest> entries;  // oldest first
};

// Log 81h: the latest sanitize only, and undated.
struct SanitizeStatus {
    Origin origin;
    std::uint16_t status = 0;
    std::uint32_t command = 0;  // its CDW10
};

// A reading of the clock that a host may set. Only a host-set one is a date, since 1970.
struct Timestamp {
    std::chrono::milliseconds value{};
    bool set_by_host = false;  // if not, it counts from the last reset
    bool may_have_paused = false;
};

// One entry of log 0Dh.
struct PersistentEvent {
    struct FirmwareCommit {
        std::string old_revision;
        std::string new_revision;
        std::uint8_t action = 0;
        std::uint8_t slot = 0;
        std::uint8_t status_type = 0;
        std::uint8_t status_code = 0;
    };
    struct ClockChange {
        Timestamp previous;
    };
    struct PowerOn {
        std::string firmware;
        std::optional<std::uint32_t> power_cycle;
        std::optional<std::uint64_t> powered_for;  // ms over the drive's life
    };
    struct HardwareError {
        std::uint16_t code = 0;
    };
    struct NamespaceChange {
        std::uint32_t command = 0;  // its CDW10
        std::uint64_t sectors = 0;
        std::uint32_t namespace_id = 0;
    };
    struct FormatStart {
        std::uint32_t namespace_id = 0;
        std::uint8_t attributes = 0;  // FNA
        std::uint32_t command = 0;    // its CDW10
    };
    struct FormatEnd {
        std::uint32_t namespace_id = 0;
        std::uint8_t result = 0;
    };
    struct SanitizeStart {
        std::uint32_t command = 0;  // its CDW10
    };
    struct SanitizeEnd {
        std::uint16_t status = 0;
    };
    // Nothing for a type that we skip, and for data too short for its type.
    using Detail =
        std::variant<std::monostate, Health, FirmwareCommit, ClockChange, PowerOn, HardwareError,
                     NamespaceChange, FormatStart, FormatEnd, SanitizeStart, SanitizeEnd>;

    Origin origin;
    std::uint8_t type = 0;
    Timestamp time;
    Detail detail;
};

// Log 0Dh.
struct EventLog {
    // A length that cannot be true.
    struct Fault {
        enum class Kind : std::uint8_t {
            total_too_small,  // the log's length leaves no room for its own header
            header_too_short,
            past_end,  // of the log, by its own length
            vendor_part_too_long,
            data_too_short,  // for the event's type
            cut_off,         // the captured bytes end before the log does
        };
        Kind kind{};
        Origin origin;
        std::uint64_t stated = 0;  // bytes
        std::uint64_t bound = 0;   // the most, or the least, that it could be
    };

    Origin origin;
    std::uint8_t identifier = 0;  // should be 0Dh
    std::uint8_t revision = 0;
    std::uint32_t stated_events = 0;
    std::uint64_t stated_length = 0;
    Timestamp time;  // when it was read
    Count power_on_hours;
    std::uint64_t power_cycles = 0;
    std::string serial;
    std::string model;
    std::uint16_t generation = 0;
    std::vector<std::uint8_t> types_kept;  // the event types that this drive records
    std::vector<PersistentEvent> events;   // as stored, which need not be newest first
    std::vector<Fault> faults;
};

struct Records {
    std::optional<Controller> controller;
    std::optional<Namespace> first_namespace;
    std::optional<ErrorLog> errors;
    std::optional<Health> health;
    bool blank_health = false;  // there was one, but it is a failed read and was set aside
    std::optional<FirmwareLog> firmware;
    std::optional<SelfTestLog> self_tests;
    std::optional<SanitizeStatus> sanitize;
    std::optional<EventLog> events;
};

}  // namespace dw::nvme
