#pragma once

#include <vector>

#include "analyzer/chronology/history.hpp"

namespace dw {

// The errors that the drive counted and the events do not show.
// Errors that no acquisition from `counting_since` on holds belong to an earlier count.
[[nodiscard]] std::vector<Gap> find_gaps(const std::vector<Event>& events, const ErrorCount& errors,
                                         std::uint32_t counting_since);

}  // namespace dw
