#pragma once

// All that a simulated drive remembers. SimulatedDrive changes it and the encoders read it.

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "corpus/simulator/spec.hpp"
#include "corpus/simulator/truth.hpp"

namespace dw::sim {

struct DriveState {
    DriveSpec spec;
    Instant now;
    Duration clock{};    // power-on time as SMART has it
    Duration powered{};  // as FARM has it, which no reset touches
    Uptime uptime{};
    std::uint32_t session = 1;
    std::uint64_t sectors_read = 0;
    std::uint64_t sectors_written = 0;
    std::uint64_t uncorrectable = 0;
    std::uint64_t link_errors = 0;
    std::uint64_t hardware_resets = 0;
    std::vector<Command> recent;  // the last five of this power-on

    std::vector<TrueEvent> events;
    // Indexes into `events`, oldest first.
    std::vector<std::size_t> errors;
    std::vector<std::size_t> self_tests;
    std::vector<std::size_t> pending;
    std::vector<std::size_t> write_stream;
    std::vector<std::size_t> read_stream;
    std::optional<std::size_t> ncq_error;

    std::map<std::uint16_t, std::uint64_t> phy_counters;
    std::vector<std::pair<Lba, Lba>> selective_spans;
    std::map<std::uint8_t, std::uint64_t> raw_attributes;  // in place of the drive's own values
    int temperature = 34;
    int coldest = 19;
    int hottest = 46;
    std::uint16_t sct_action = 0;
    std::uint16_t sct_function = 0;
    bool filled_by_write_same = false;
};

}  // namespace dw::sim
