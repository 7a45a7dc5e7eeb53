#pragma once

// What really happened to a simulated drive, and what reading it gives.

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "formats/base/bytes.hpp"
#include "formats/base/log_id.hpp"
#include "formats/base/units.hpp"

namespace dw::sim {

using Duration = std::chrono::milliseconds;
using Instant = std::chrono::sys_time<Duration>;

// A command as the host sent it, or a reset.
struct Command {
    std::uint8_t opcode = 0;
    std::uint16_t features = 0;
    std::uint16_t count = 0;
    std::uint64_t lba = 0;  // whole: the encoders spread it over the registers
    std::uint8_t device = 0x40;
    std::uint8_t control = 0;
    std::optional<Uptime> uptime;  // not wrapped; the drive fills it in where it is not given
};

// The registers with which a command ended.
struct Fault {
    std::uint8_t error = 0x04;
    std::uint8_t status = 0x51;
    std::uint16_t count = 0;
    std::uint64_t lba = 0;
    std::uint8_t device = 0x40;
    std::uint8_t state = 3;  // active or idle
};

struct TrueEvent {
    enum class Kind : std::uint8_t { error, self_test, pending_defect, stream_error, ncq_error };
    Kind kind = Kind::error;
    PowerOnHours hour{};
    std::uint16_t stamp = 0;  // the hour, as a 16-bit field of this drive records it
    Instant time;
    std::uint32_t session = 0;  // the power-on, from 1
    Uptime uptime{};
    std::optional<Lba> lba;  // the sector at fault, where there is one

    std::optional<std::uint64_t> number;           // errors: over the drive's life, from 1
    Fault fault;                                   // self-tests: `status` alone
    std::vector<Command> commands;                 // up to five, oldest first
    std::optional<std::uint32_t> failing_command;  // nothing if it is not among them
    std::uint8_t test_type = 0;
};

// One entry that a log still holds.
struct Placement {
    std::size_t event = 0;  // index into the truth
    LogId log;
    std::uint32_t offset = 0;
};

using Sectors = std::map<LogId, Bytes>;

// One acquisition.
struct Snapshot {
    Sectors sectors;
    UtcTime time;
    PowerOnHours hours{};
    Lba native_max;  // the answer to READ NATIVE MAX ADDRESS, which is no sector
    std::vector<Placement> placements;
};

}  // namespace dw::sim
