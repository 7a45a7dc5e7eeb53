#pragma once

#include <vector>

#include "analyzer/model/analysis.hpp"

namespace dw {

// Gathers the errors into incidents, and marks each event with its own.
[[nodiscard]] std::vector<Incident> find_incidents(std::vector<Event>& events);

}  // namespace dw
