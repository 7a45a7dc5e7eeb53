#pragma once

// Everything that is concluded about one drive. Every report is a rendering of this value.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/model/event.hpp"
#include "analyzer/model/finding.hpp"
#include "formats/evidence/evidence.hpp"

namespace dw {

// A known point, on the examiner's word: the drive's clock showed `hours` at `time`.
struct Anchor {
    PowerOnHours hours{};
    UtcTime time;
};

inline constexpr std::uint64_t most_anchor_hours = 1'000'000;

// All that can change report.json besides the evidence and the version. It is recorded there.
struct AnalysisOptions {
    std::vector<Anchor> anchors;
    std::string timezone;      // settles the zone of a dump's local time
    bool same_drive = false;   // the examiner vouches that inputs without serials are one drive
    CaseDetails case_details;  // each, where given, in place of the container's
};

enum class LogStatus : std::uint8_t {
    valid,
    faulty,
    unchecked,
    unsupported,
    unreadable,
    not_attempted,
};

struct LogSummary {
    enum class Checksum : std::uint8_t { none, good, bad, not_checkable };
    LogId id;
    Basis basis = Basis::bytes;
    LogStatus status = LogStatus::valid;
    std::string note;
    std::string sha256;  // of the bytes held; empty for another tool's reading
    std::optional<std::uint32_t> pages;
    Checksum checksum = Checksum::none;  // none: this log has no checksum
    bool header_damaged = false;         // the page with its index and count fails its checksum
    std::optional<std::uint32_t> version;
    std::optional<std::uint32_t> index;
    std::optional<std::uint64_t> error_count;
    std::optional<std::uint32_t> entries;
};

// The drive's power-on hours when it was read.
struct Clock {
    static constexpr std::string_view statistic = "device statistic";
    static constexpr std::string_view attribute_9 = "attribute 9";
    static constexpr std::string_view farm = "FARM";

    struct Reading {
        std::string_view name;  // for an ATA drive, one of those three
        Source source;
        std::uint64_t raw = 0;
        std::optional<PowerOnHours> hours;  // nothing if it is not plausible
        std::string remark;
    };
    std::optional<PowerOnHours> hours;
    // The lowest reading that the logs do not rule out, where that is lower. Latest dates use it.
    std::optional<PowerOnHours> at_least;
    std::string_view chosen;  // the name of the reading used
    std::string reason;       // whole sentences, also where there is no usable clock
    bool unit_in_doubt = false;
    std::vector<Reading> readings;

    [[nodiscard]] std::optional<PowerOnHours> lowest() const { return at_least ? at_least : hours; }
    // No later stamp or reading can be lower unless the clock went back: counters lag each other.
    [[nodiscard]] std::optional<PowerOnHours> floor() const {
        const auto least = lowest();
        return least ? std::optional(*least - PowerOnHours{2}) : std::nullopt;
    }
};

// When an acquisition was made. The two ends differ where its time zone is ambiguous.
struct AcquisitionTime {
    UtcTime earliest;
    UtcTime latest;
    std::string remark;
};

// A lifetime counter that should never fall.
struct Counter {
    std::string_view key;    // "power_cycles"; a literal
    std::string_view label;  // "Power cycles"; a literal
    std::uint64_t value = 0;
    Source source;
};

struct AcquisitionAnalysis {
    Evidence evidence;  // with the firmware corrections applied to its records
    std::string evidence_hash;
    std::optional<AcquisitionTime> time;
    Clock clock;
    std::vector<LogSummary> logs;
    std::vector<Counter> counters;
    std::vector<Fact> state;  // security, health, temperatures and so on, as they stood

    [[nodiscard]] const LogSummary* summary_of(LogId log) const;
    // The log is listed, and validation found no fault in it.
    [[nodiscard]] bool is_sound(LogId log) const;
    [[nodiscard]] bool fails_checksum(LogId log) const;
    [[nodiscard]] bool has_damaged_header(LogId log) const;
};

// Errors that the drive counted and that no captured entry shows.
struct Gap {
    enum class Cause : std::uint8_t {
        overwritten,   // the ring has moved on
        not_captured,  // the drive may still hold them, but the dump does not
        empty_slots,   // the drive counted them and stored nothing
    };
    Cause cause = Cause::overwritten;
    std::optional<std::uint64_t> first;  // error numbers, where they are known
    std::optional<std::uint64_t> last;
    std::uint64_t count = 0;
    bool at_least = false;                      // the count has saturated
    std::optional<std::uint32_t> before_event;  // the next error that is shown
    Source source;
    std::string description;  // a whole sentence
};

// Consecutive errors whose uptimes fit one power-on.
struct Session {
    std::vector<std::uint32_t> events;
    Uptime first{};
    Uptime last{};
    bool restart_shown = false;  // the drive was certainly restarted since the session before
};

// Errors that are one trouble: retries of a sector, or a run of like errors without an address.
// Every error belongs to exactly one incident.
struct Incident {
    std::string description;
    ErrorClass error_class = ErrorClass::unknown;
    std::optional<Lba> lba;
    std::vector<std::uint32_t> errors;   // indexes into Chronology::events
    std::vector<std::uint32_t> related;  // self-tests and pending defects at that LBA
};

struct Chronology {
    std::vector<Event> events;  // oldest first
    std::vector<Gap> gaps;      // in the order of their events
    std::vector<Session> sessions;
    std::vector<Incident> incidents;
};

// The gaps from one event up to another, oldest first. Those after all events count as before one
// more.
[[nodiscard]] std::span<const Gap> gaps_before(const Chronology& chronology, std::size_t first,
                                               std::size_t last);

// What changed from one acquisition to the next.
struct Comparison {
    struct Change {
        std::string_view key;
        std::string_view label;
        std::uint64_t before = 0;
        std::uint64_t after = 0;

        [[nodiscard]] bool rose() const { return after > before; }
        [[nodiscard]] bool fell() const { return after < before; }
    };
    // What bears out that `from` came first.
    enum class Order : std::uint8_t {
        by_times,
        by_counts,  // one rose, which misleads only if the drive was reset
        as_given,   // nothing tells the two apart
        in_doubt,   // the other order would explain the counts
    };
    // A log's lifetime count of errors.
    struct ErrorCounts {
        LogId log;
        std::uint64_t before = 0;
        std::uint64_t after = 0;
        bool sound = false;  // in both acquisitions
    };
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    Order order = Order::as_given;
    std::vector<Change> changes;  // every counter that both hold, the clock first
    std::vector<ErrorCounts> falls;
    std::uint64_t new_errors = 0;
    bool count_restarted = false;  // the count of errors fell, or a number came again
    std::optional<bool> powered;   // it ran in between, beyond being switched on to be read
    std::optional<bool> written;
    std::string conclusion;  // whole sentences

    [[nodiscard]] bool order_is_shown() const {
        return order == Order::by_times || order == Order::by_counts;
    }
    [[nodiscard]] bool order_in_doubt() const { return order == Order::in_doubt; }
};

struct Analysis {
    AnalysisOptions options;
    DriveIdentity drive;
    std::vector<AcquisitionAnalysis> acquisitions;  // oldest first; never empty
    Chronology chronology;
    std::vector<Comparison> comparisons;
    std::vector<Finding> findings;  // the weightiest first
};

// What the error logs allow us to say in one line. No readable log is never "no errors".
struct ErrorTally {
    std::optional<std::uint64_t> counted;  // by the drive, over its life
    std::optional<std::uint32_t> as_of;    // the last acquisition with a count, if others follow it
    bool only_empty_log = false;  // an NVMe log was read, but nothing gives the lifetime count
    bool at_least = false;        // the count has saturated, or restarted
    bool restarted = false;       // between two acquisitions
    std::uint64_t shown = 0;      // error events, the implausible ones included
    std::uint64_t implausible = 0;

    [[nodiscard]] bool known() const { return counted || shown > 0; }
};

// Not so the stream logs, which count from their last reading.
[[nodiscard]] bool counts_lifetime_errors(LogId log);

[[nodiscard]] ErrorTally tally_errors(const Analysis& analysis);

// Events that have no date bound.
[[nodiscard]] std::uint64_t count_undated(const Analysis& analysis);

[[nodiscard]] std::string_view to_string(LogStatus status);
[[nodiscard]] std::string_view to_string(LogSummary::Checksum checksum);
[[nodiscard]] std::string_view to_string(Gap::Cause cause);
[[nodiscard]] std::string_view to_string(Comparison::Order order);

}  // namespace dw
