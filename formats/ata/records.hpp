#pragma once

// What an ATA drive's logs hold. The decoders fill these from bytes, and the dump readers from
// another tool's text, which may leave out any optional field.

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/base/bytes.hpp"
#include "formats/base/log_id.hpp"
#include "formats/base/units.hpp"

namespace dw::ata {

// A known firmware deviation from the standard layout; quirks.hpp names and explains each.
enum class Quirk : std::uint8_t {
    index_in_byte_1,
    index_zero_based,
    big_endian_error_log,
    big_endian_error_count,
    swapped_self_test_log,
    plain_lba_order,
    strings_not_swapped,
    needless_lba_reordering,
};

struct Correction {
    Quirk quirk{};
    LogId log;
    std::string face_value;  // what the standard layout gives
    std::string corrected;
};

struct Security {
    bool supported = false;
    bool enabled = false;
    bool locked = false;
    bool frozen = false;
    bool attempts_exhausted = false;
};

// What IDENTIFY says that the drive can do.
struct Features {
    bool lba48 = false;
    bool error_log = false;
    bool self_test = false;
    bool gpl = false;
    bool streaming = false;
    bool ncq = false;
    bool phy_counters = false;
    bool sct = false;
    bool hpa = false;
    bool amac = false;
    bool dco = false;
};

struct Identify {
    Origin origin;
    std::string model;  // trimmed; empty where not given
    std::string serial;
    std::string firmware;
    std::optional<std::uint64_t> wwn;
    std::optional<std::uint64_t> sectors;  // accessible
    std::uint32_t logical_sector_size = 512;
    std::optional<std::uint16_t> rotation;  // 1 is solid state, otherwise rpm
    std::optional<bool> smart_supported;
    std::optional<bool> smart_enabled;
    std::optional<Security> security;
    std::optional<Features> features;  // from bytes only
};

enum class TimeUnit : std::uint8_t { hours, minutes, half_minutes, seconds };

struct Attribute {
    Origin origin;
    std::uint8_t id = 0;
    std::uint16_t flags = 0;
    std::optional<std::uint8_t> current;
    std::optional<std::uint8_t> worst;
    // The 48 raw bits, or as many of the low ones as another tool's print gives back:
    // "254h+45m" under a name in minutes is 15,285.
    std::optional<std::uint64_t> raw;
    std::string tool_name;              // another tool's name for it, if any
    std::optional<TimeUnit> tool_unit;  // the unit in which that tool took `raw`, if a time
};

struct SmartData {
    std::vector<Attribute> attributes;
    std::optional<bool> error_logging;
};

struct Directory {
    LogId id;
    std::uint16_t version = 0;
    std::map<std::uint8_t, std::uint16_t> pages;  // by log address; absent logs are left out
};

// One of the five commands up to an error, with its registers as they were logged.
struct CommandSlot {
    Origin origin;
    std::uint8_t control = 0;
    std::uint16_t features = 0;
    std::uint16_t count = 0;
    std::uint64_t lba = 0;  // the LBA registers alone: 24 bits in 01h and 02h, 48 in 03h
    std::uint8_t device = 0;
    std::uint8_t opcode = 0;
    std::optional<Uptime> uptime;
};

struct ErrorEntry {
    Origin origin;
    std::optional<std::uint32_t> slot;  // in the ring, from 0
    std::optional<std::uint32_t> age;   // 0 for the newest slot; nothing if the order is unknown
    std::vector<CommandSlot> commands;  // the non-empty slots, oldest first
    std::uint8_t error = 0;
    std::uint8_t status = 0;
    std::uint16_t count = 0;
    std::uint64_t lba = 0;  // as in CommandSlot
    std::uint8_t device = 0;
    std::optional<std::uint8_t> state;
    std::uint16_t hours = 0;
};

// The header of a ring log.
struct Ring {
    std::optional<std::uint16_t> version;
    std::optional<std::uint32_t> slots;  // the ring's size
    std::optional<std::uint32_t> index;  // of the newest entry, from 1; 0 means empty
    bool size_in_doubt = false;          // nothing lists it, and the count also fits a longer ring
    bool order_known = true;             // if not, the entries are in slot order
};

// A drive stops counting its errors here.
inline constexpr std::uint16_t saturated_count = 0xffff;

// Logs 01h, 02h and 03h.
struct ErrorLog {
    LogId id;
    Ring ring;
    std::optional<std::uint16_t> count;  // lifetime errors; stops at FFFFh
    std::vector<ErrorEntry> entries;     // oldest first; all-zero slots are left out
    // How many of the newest slots another tool looked at, where it stopped short of the rest.
    std::optional<std::uint32_t> slots_shown;
};

struct SelfTest {
    Origin origin;
    std::uint8_t type = 0;
    std::uint8_t status = 0;  // outcome in the high nibble, tenths remaining in the low
    std::uint16_t hours = 0;
    std::optional<Lba> lba;  // only for a failed test that gives one
};

// Logs 06h and 07h.
struct SelfTestLog {
    LogId id;
    Ring ring;
    std::vector<SelfTest> entries;  // oldest first
};

struct StreamEntry {
    Origin origin;
    std::optional<std::uint32_t> age;
    std::uint16_t features = 0;
    std::uint8_t status = 0;
    std::uint8_t error = 0;
    Lba lba;
    std::uint16_t sectors = 0;
};

// Logs 21h and 22h.
struct StreamLog {
    LogId id;
    Ring ring;
    std::optional<std::uint16_t> count;
    std::vector<StreamEntry> entries;  // oldest first
};

struct Statistic {
    Origin origin;
    std::uint8_t page = 0;
    std::uint16_t offset = 0;
    std::int64_t value = 0;
};

// Log 04h: the statistics that are supported, valid and not normalized.
struct Statistics {
    LogId id;
    std::vector<Statistic> values;
};

struct PendingDefect {
    Origin origin;
    Lba lba;
    std::optional<PowerOnHours> hours;
};

// Log 0Ch.
struct PendingDefects {
    std::uint32_t count = 0;
    std::vector<PendingDefect> entries;
};

// Log 10h, where it holds an error.
struct NcqError {
    Origin origin;
    std::optional<std::uint8_t> tag;  // nothing if the command was not queued
    std::uint8_t status = 0;
    std::uint8_t error = 0;
    Lba lba;
    std::uint16_t count = 0;
    std::uint8_t sense_key = 0;
    std::uint8_t asc = 0;
    std::uint8_t ascq = 0;
};

// One counter of log 11h.
struct PhyCounter {
    Origin origin;
    std::uint16_t id = 0;  // without the length bits; bit 15 marks a vendor's counter
    std::uint64_t value = 0;
    bool saturated = false;
};

// Log 09h, which the host writes.
struct SelectiveLog {
    struct Span {
        Origin origin;
        Lba first;
        Lba last;
    };
    std::optional<std::uint16_t> version;
    std::vector<Span> spans;  // the used ones
    std::uint16_t flags = 0;
};

// Log E0h. Temperatures are in degrees Celsius.
struct SctStatus {
    LogId id;
    Origin origin;
    std::uint16_t format = 0;
    std::optional<std::uint8_t> state;
    std::optional<bool> filled_by_write_same;
    std::optional<int> temperature;
    std::optional<int> lifetime_min;
    std::optional<int> lifetime_max;
};

// Seagate's Field Accessible Reliability Metrics, log A6h.
struct Farm {
    Origin origin;  // of the hours
    std::string serial;
    std::optional<PowerOnHours> power_on_hours;
    std::optional<std::uint64_t> power_cycles;
    std::string assembly_date;  // YYWW
};

struct Records {
    std::optional<Identify> identify;
    std::optional<SmartData> smart_data;
    std::map<std::uint8_t, std::uint8_t> thresholds;  // by attribute id
    std::optional<bool> smart_healthy;                // SMART RETURN STATUS
    std::optional<Lba> native_max;                    // the last LBA without an HPA
    std::optional<Lba> dco_max;                       // the last LBA as built
    std::vector<Directory> directories;
    std::map<LogId, std::uint16_t> stated_pages;  // sizes that a dump quotes from a directory
    std::vector<ErrorLog> error_logs;
    std::vector<SelfTestLog> self_test_logs;
    std::vector<StreamLog> stream_logs;
    std::optional<Statistics> statistics;
    std::optional<PendingDefects> pending_defects;
    std::optional<NcqError> ncq_error;
    std::vector<PhyCounter> phy_counters;
    std::optional<SelectiveLog> selective;
    std::optional<SctStatus> sct_status;
    std::optional<Farm> farm;
    std::vector<Correction> corrections;
};

}  // namespace dw::ata
