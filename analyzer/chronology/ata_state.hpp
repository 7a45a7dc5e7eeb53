#pragma once

#include <vector>

#include "analyzer/model/analysis.hpp"

namespace dw {

// The lifetime counters that can be compared between acquisitions.
[[nodiscard]] std::vector<Counter> ata_counters(const ata::Records& records,
                                                std::uint32_t acquisition);

// How the drive stood when it was read.
[[nodiscard]] std::vector<Fact> ata_state(const ata::Records& records);

}  // namespace dw
