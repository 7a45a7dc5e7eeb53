#pragma once

// Holds an analysis against what really happened to a simulated drive.

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/model/analysis.hpp"
#include "corpus/scenario/history.hpp"

namespace dw::sim {

// A statement of the analysis that is not true.
struct Untruth {
    std::string kind;
    std::string detail;
};

struct Share {
    std::uint64_t part = 0;
    std::uint64_t whole = 0;
    void count(bool in_part) {
        part += in_part ? 1 : 0;
        ++whole;
    }
};

// How much the analyses dared to say. Saying nothing would never be untrue.
struct Tightness {
    std::uint64_t analyses = 0;
    std::uint64_t events = 0;
    Share unique_hour;          // of stamped events, where the clock is below 65,536 hours
    Share unique_wrapped_hour;  // and where it is not
    Share no_hour;              // of stamped events
    Share ordered;              // of events that have one before them
    Share numbered;             // of errors
    Share failing_command;      // of errors whose entry holds it
    Share restart_shown;        // of restarts between neighbouring errors
    Share both_bounds;
    std::vector<PowerOnHours> widths;        // between the two bounds
    std::vector<PowerOnHours> latest_slack;  // from the true time to the latest bound
};

// `readings` are those of the history that the analysis was given.
[[nodiscard]] std::vector<Untruth> audit(const Analysis& analysis, const SimulatedDrive& drive,
                                         std::span<const History::Reading> readings,
                                         Tightness& tightness);

// What no drive with standard firmware and an innocent history may be suspected of.
[[nodiscard]] std::vector<Untruth> false_alarms(const Analysis& analysis);

}  // namespace dw::sim
