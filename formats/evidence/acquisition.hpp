#pragma once

// How, when and by whom evidence was taken: the content of a container's acquisition.json.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/base/bytes.hpp"
#include "formats/base/log_id.hpp"
#include "formats/base/units.hpp"

namespace dw {

// An empty string means "not given", here and in the other records of this file.
struct CaseDetails {
    std::string case_number;
    std::string item;
    std::string examiner;
    std::string notes;
};

// When the logs were read, as the source states it.
struct StatedTime {
    enum class By : std::uint8_t { acquisition, dump, examiner };
    UtcTime clock;     // what the clock showed, as if it were UTC
    std::string zone;  // "UTC", an abbreviation such as "CST", an offset, or empty
    By by = By::dump;
};

// One command sent to the drive.
struct CommandRecord {
    std::string name;  // "READ LOG EXT"
    std::optional<LogId> log;
    Bytes cdb;  // for NVMe, the 64-byte admin command
    UtcTime time;
    std::uint64_t microseconds = 0;
    std::string status;  // "ok", "aborted", "timeout" and so on
    Bytes sense;
    std::uint64_t bytes_received = 0;
};

// A counter of the drive, read before and after the other commands.
struct CounterChange {
    std::string name;
    std::optional<std::uint64_t> at_start;
    std::optional<std::uint64_t> at_end;
};

struct LiveAcquisition {
    std::string device;
    std::string host;
    std::string kernel;
    std::string bridge;
    UtcTime started;
    std::optional<UtcTime> ended;
    bool complete = false;
    std::string interruption;    // why it is not complete
    bool clearing_logs = false;  // the examiner chose to read the logs that reading destroys
    std::vector<CommandRecord> commands;
    std::vector<CounterChange> counters;
    std::vector<std::string> effects;  // sentences on what else reading changed or left behind
};

// A disk image of the same drive, as an E01 file or an imager's log describes it.
struct ImageLink {
    struct Hash {
        std::string algorithm;  // "md5", "sha1", "sha256"
        std::string value;
    };
    std::string name;
    std::string tool;
    CaseDetails case_details;
    std::string description;
    std::string model;
    std::string serial;
    std::optional<std::uint64_t> size;  // bytes
    std::optional<StatedTime> acquired_at;
    std::vector<Hash> hashes;  // as stored; the image itself is not hashed again
};

struct Acquisition {
    CaseDetails case_details;
    std::string sealed_with;  // "diskwitness 0.1.0"; empty for evidence that is in no container
    std::optional<StatedTime> time;
    std::optional<LiveAcquisition> live;
    std::vector<ImageLink> images;
};

}  // namespace dw
