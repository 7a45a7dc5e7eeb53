#pragma once

// What one acquisition says of the past, in terms that fit every protocol. The protocol's own
// files produce it.

#include <cstdint>
#include <optional>
#include <vector>

#include "analyzer/model/analysis.hpp"

namespace dw {

// What makes entries of two logs, or of two acquisitions, the same event.
struct EntryKey {
    std::uint64_t content = 0;             // see content_key
    std::optional<std::uint64_t> address;  // the bits that every log holds; nothing matches any
    friend auto operator<=>(const EntryKey&, const EntryKey&) = default;
};

// A 64-bit digest of the fields that identify an entry.
[[nodiscard]] std::uint64_t content_key(std::initializer_list<std::uint64_t> fields);

struct TrackEntry {
    Event event;  // with one source and its recorded hours; `repeat_of` is an index into the track
    EntryKey key;
};

// The entries of one log.
struct Track {
    enum class Stamps : std::uint8_t { none, sixteen_bits, full };
    LogId log;
    Stamps stamps = Stamps::none;
    bool ordered = true;  // the entries run oldest first
    // The newest entry was captured and will not change, so whatever a later acquisition lists
    // after these entries happened after this one.
    bool up_to_date = true;
    std::vector<TrackEntry> entries;
    bool damaged = false;       // it fails a checksum, so an old entry may look like a new one
    std::uint64_t counted = 0;  // errors up to this number had happened, whether listed or not
};

// The drive's own count of its errors, against which missing ones are found.
struct ErrorCount {
    Source source;
    std::uint64_t count = 0;
    bool at_least = false;
    bool numbered = false;               // the error events carry numbers up to `count`
    std::optional<std::uint64_t> slots;  // how many the drive can hold
    std::uint64_t captured = 0;          // how many of the newest slots the input shows
    std::string how_to_capture;          // whole sentences, for the errors beyond those
    bool damaged = false;                // its page fails its checksum
};

struct History {
    Clock clock;
    std::vector<Counter> counters;
    std::vector<Fact> state;
    std::vector<Track> tracks;  // of logs that overlap, the fullest first
    std::optional<ErrorCount> errors;
    std::vector<bool> follows;  // for each acquisition before it, whether that is shown
};

[[nodiscard]] History ata_history(const AcquisitionAnalysis& acquisition, std::uint32_t index);
[[nodiscard]] History nvme_history(const AcquisitionAnalysis& acquisition, std::uint32_t index);

}  // namespace dw
