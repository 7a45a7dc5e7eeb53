#pragma once

// What a simulated NVMe drive is, and what has happened to it.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "corpus/simulator/truth.hpp"

namespace dw::sim {

struct NvmeSpec {
    std::string model = "SIMULATED DWN1000";
    std::string serial = "SIMN8R3T5X";
    std::string firmware = "SIM1.0";
    std::uint64_t sectors = 1'953'525'168;
    std::uint32_t sector_size = 512;
    std::uint32_t error_slots = 64;
    std::uint32_t event_slots = 1000;  // older events are dropped
    bool self_test_log = true;
    bool sanitize_log = true;
    bool event_log = true;

    // Where the standard leaves a choice, or firmware takes one.
    bool errors_survive_power_off = true;
    bool logs_opcodes = false;  // NVMe 2.0
    bool oldest_event_first = false;
    std::uint16_t vendor_bytes = 0;  // before the data of each event
    bool status_unshifted = false;   // error entries leave no room for the phase tag
    UtcTime first_power_on = std::chrono::sys_days{std::chrono::year{2021} / 1 / 1};
};

// Each has the value of its field in the command.
enum class FormatErase : std::uint8_t { none = 0, user_data = 1, crypto = 2 };
enum class SanitizeAction : std::uint8_t { block_erase = 2, overwrite = 3, crypto_erase = 4 };

enum class Ending : std::uint8_t { success, failure, still_running };

struct NvmeFault {
    std::uint16_t queue = 0;  // admin
    std::uint8_t opcode = 0x02;
    std::uint8_t status_type = 0;
    std::uint8_t status_code = 0x02;  // invalid field
    std::optional<Lba> lba;
};

struct NvmeCounters {
    Duration powered{};
    std::uint64_t power_cycles = 0;
    std::uint64_t unsafe_shutdowns = 0;
    std::uint64_t bytes_read = 0;
    std::uint64_t bytes_written = 0;
    std::uint64_t reads = 0;
    std::uint64_t writes = 0;
    std::uint64_t media_errors = 0;
    std::uint64_t errors = 0;
    std::uint8_t warnings = 0;
};

// The drive's timestamp: since the last power-on, or since 1970 once a host has set it.
struct NvmeClock {
    Duration value{};
    bool set_by_host = false;
};

struct TrueNvmeEvent {
    // Those of the persistent event log have the value of their type.
    enum class Kind : std::uint8_t {
        error = 0xf0,
        self_test = 0xf1,
        health_snapshot = 0x01,
        firmware_commit = 0x02,
        clock_change = 0x03,
        power_on = 0x04,
        hardware_error = 0x05,
        namespace_change = 0x06,
        format_start = 0x07,
        format_end = 0x08,
        sanitize_start = 0x09,
        sanitize_end = 0x0a,
        vendor = 0xde,
    };
    Kind kind = Kind::error;
    PowerOnHours hour{};
    Instant time;
    Duration uptime{};
    NvmeClock clock;
    NvmeCounters counters;  // `errors` is an error's number

    NvmeFault fault;  // errors; of a failed self-test, `lba` alone
    std::uint8_t variety =
        0;  // the kind of test, erase, sanitize, hardware error or namespace change
    std::uint8_t result = 0;  // as the log has it
    std::string firmware;     // running
    std::string new_firmware;
    NvmeClock previous_clock;
};

struct NvmeState {
    NvmeSpec spec;
    Instant now;
    Duration uptime{};
    NvmeClock clock;
    NvmeCounters counters;
    std::vector<std::string> firmware_slots;
    std::uint8_t active_slot = 1;
    std::uint8_t next_slot = 0;
    std::uint8_t running_test = 0;
    std::uint64_t errors_forgotten = 0;  // the highest number that a power-off has dropped
    bool written_since_sanitize = false;
    std::vector<TrueNvmeEvent> events;
};

}  // namespace dw::sim
