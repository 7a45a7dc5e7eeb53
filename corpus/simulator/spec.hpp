#pragma once

// How a simulated ATA drive was built. The defaults are a well-behaved 2 TB SATA disk.

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include "formats/base/units.hpp"

namespace dw::sim {

// Sizes are in pages. 0 or false leaves the log out, of the directory too.
struct Logs {
    bool summary = true;                   // 01h: 5 errors
    std::uint8_t comprehensive = 2;        // 02h: 5 errors a page
    std::uint16_t extended = 4;            // 03h: 4 errors a page
    bool statistics = true;                // 04h
    bool self_test = true;                 // 06h: 21 tests
    std::uint16_t extended_self_test = 1;  // 07h: 19 tests a page
    bool selective = true;                 // 09h
    std::uint16_t pending_defects = 1;     // 0Ch
    bool ncq_error = true;                 // 10h
    bool phy_counters = true;              // 11h
    bool streams = false;                  // 21h and 22h
    bool farm = false;                     // A6h
    bool sct_status = true;                // E0h
};

// How the drive reports its power-on hours, and stamps its entries.
struct Clocks {
    enum class Attribute : std::uint8_t {
        hours,
        minutes,
        half_minutes,
        seconds,
        packed,  // hours in the low 32 bits, a part of the hour above them
        absent,
    };
    enum class Statistic : std::uint8_t { hours, zero, absent };

    Attribute attribute = Attribute::hours;
    std::uint64_t attribute_offset = 0;  // added to the raw value
    Statistic statistic = Statistic::hours;
    PowerOnHours statistic_lag{};
    bool stamps_stick = false;                  // they stop at 65,535 and do not wrap
    std::optional<std::uint16_t> error_filler;  // the stamp of every error
};

struct Security {
    bool supported = true;
    bool enabled = false;
    bool locked = false;
    bool frozen = false;
    bool attempts_exhausted = false;
    std::uint16_t master_password_id = 0xfffe;
};

// What logs 01h and 02h do with the error of a 48-bit command.
enum class WideErrors : std::uint8_t {
    truncated,  // the low 24 bits of each address
    marked,     // 0FFFFFFFh for an address that does not fit in 28 bits
    left_out,   // neither stored nor counted
};

// Where log 03h puts bits 27:24 of a 28-bit command's address.
enum class HighNibble : std::uint8_t { device, lba_byte, both };

// Deviations from the standard that real firmware shows.
struct Quirks {
    bool big_endian_error_log = false;       // 01h: count, hours and ms stamps
    bool big_endian_error_count = false;     // 01h: the count alone
    bool swapped_self_test_log = false;      // 06h: index in byte 509, type and status exchanged
    bool error_index_in_byte_1 = false;      // 03h
    bool self_test_index_in_byte_1 = false;  // 07h
    bool plain_lba_order = false;            // 03h
    bool zero_based_index = false;           // 01h, 02h and 03h
    bool count_without_entries = false;      // errors are counted and not stored
    bool only_last_slot = false;             // of the five commands
    bool early_last_stamp = false;           // slot 5's ms stamp lies below slot 4's
    bool self_test_stays_running = false;    // SMART data byte 363 stays F0h
    bool no_directory = false;
    bool one_directory = false;  // both commands return the same one
    bool garbage_after_statistics = false;
    bool strings_not_swapped = false;  // in IDENTIFY
};

struct DriveSpec {
    std::string model = "SIMULATED DW2000";
    std::string serial = "SIM4K7Q2M9";
    std::string firmware = "SIM1.0";
    std::string assembly_date = "1148";     // YYWW, in FARM
    std::uint64_t wwn = 0;                  // 0: none
    std::uint64_t sectors = 3'907'029'168;  // accessible
    std::uint32_t sector_size = 512;
    std::uint16_t rotation = 7200;               // 1 is solid state
    std::uint64_t hidden_by_hpa = 0;             // sectors
    std::optional<std::uint64_t> hidden_by_dco;  // nothing: the drive has no DCO
    bool smart_enabled = true;                   // if not, the SMART commands return nothing
    Security security;
    Logs logs;
    Clocks clocks;
    WideErrors wide_errors = WideErrors::truncated;
    HighNibble high_nibble = HighNibble::device;
    Quirks quirks;
    // Counted before the history begins, and not stored: a quick way to a saturated count.
    std::uint64_t earlier_errors = 0;
    UtcTime first_power_on = std::chrono::sys_days{std::chrono::year{2012} / 1 / 1};
};

}  // namespace dw::sim
