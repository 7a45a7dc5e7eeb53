#pragma once

#include <optional>

#include "analyzer/chronology/history.hpp"

namespace dw {

// Gives each entry of one log the hours that keep the log's order and are not after `clock`, or
// the reason why there are none.
void place_stamps(Track& track, std::optional<PowerOnHours> clock);

// Sets the candidates, which must not be empty, and the reading that goes with them.
void set_candidates(EventHours& hours, std::vector<PowerOnHours> candidates);

}  // namespace dw
