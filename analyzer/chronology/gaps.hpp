#pragma once

#include <vector>

#include "analyzer/chronology/history.hpp"

namespace dw {

// The errors that the drive counted and the events do not show.
[[nodiscard]] std::vector<Gap> find_gaps(const std::vector<Event>& events,
                                         const ErrorCount& errors);

}  // namespace dw
