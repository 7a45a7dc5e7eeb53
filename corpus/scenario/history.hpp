#pragma once

#include <optional>
#include <string>
#include <vector>

#include "corpus/simulator/drive.hpp"
#include "corpus/simulator/nvme/drive.hpp"

namespace dw::sim {

// A drive's whole life, and each time that it was read.
struct History {
    struct Reading {
        std::string name;  // of its sector folder
        Snapshot snapshot;
    };
    // At `time`, the drive's clock showed `hours`.
    struct Sighting {
        PowerOnHours hours{};
        UtcTime time;
    };

    SimulatedDrive drive;
    std::optional<SimulatedNvmeDrive> nvme;  // in place of `drive`
    std::vector<Reading> readings;           // oldest first; the last is of the drive as it ends
    std::vector<Sighting> sightings;
    std::string_view oddity;  // of a random drive's firmware
};

[[nodiscard]] std::string_view to_string(TrueEvent::Kind kind);

// The content of truth.json.
[[nodiscard]] std::string truth_json(const History& history);

}  // namespace dw::sim
