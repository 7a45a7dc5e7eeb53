#pragma once

// What two acquisitions say of each other by their times and counts alone. It is needed before
// their entries can be merged.

#include "analyzer/model/analysis.hpp"

namespace dw {

// A comparison with its changes, error counts and order. conclude() gives it the rest.
[[nodiscard]] Comparison find_differences(const std::vector<AcquisitionAnalysis>& acquisitions,
                                          std::uint32_t from, std::uint32_t to);

// The count that a log gives, if it counts the errors of the drive's whole life.
[[nodiscard]] std::optional<std::uint64_t> lifetime_count(const AcquisitionAnalysis& acquisition,
                                                          LogId id);

// Whether the later clock is below every reading of the earlier one.
[[nodiscard]] bool clock_went_back(const Clock& earlier, const Clock& later);

}  // namespace dw
