#pragma once

#include <chrono>
#include <cstdint>
#include <string>

#include "analyzer/batch/entry.hpp"

namespace dw::batch {

struct Tally {
    std::uint64_t total = 0;    // inputs to go through
    std::uint64_t done = 0;     // of those
    std::uint64_t kept = 0;     // of those done: an earlier run's reports were sound
    std::uint64_t refused = 0;  // altered containers too
    std::uint64_t skipped = 0;
    std::uint64_t drives = 0;

    void add(const Entry& entry);
};

// "1,200 of 22,761 inputs (5%), 3 refused, 1,480 a second, 15 s left"
[[nodiscard]] std::string progress_line(const Tally& tally, double inputs_per_second);

// "22,761 inputs: 22,756 drives reported, 5 inputs refused"
[[nodiscard]] std::string summary_line(const Tally& tally);

// The recent rate: a resumed batch first races through what is done, which says nothing of the
// time that the rest will take.
class RateMeter {
public:
    double update(std::uint64_t done, std::chrono::duration<double> elapsed);

private:
    struct Sample {
        std::uint64_t done = 0;
        std::chrono::duration<double> elapsed{};
    };
    Sample older_;
    Sample newer_;
};

}  // namespace dw::batch
