#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "tests/support/simulated.hpp"

namespace dw::test {

using Numbers = std::vector<std::uint64_t>;

inline Numbers from_to(std::uint64_t first, std::uint64_t last) {
    Numbers numbers(last + 1 - first);
    std::iota(numbers.begin(), numbers.end(), first);
    return numbers;
}

template <typename DriveOrSectors>
ata::Records records_of(const DriveOrSectors& source) {
    return sim::evidence_of(source).ata;
}

template <typename Log>
Numbers hours_in(const Log& log) {
    Numbers hours;
    for (const auto& entry : log.entries) {
        hours.push_back(entry.hours);
    }
    return hours;
}

}  // namespace dw::test
