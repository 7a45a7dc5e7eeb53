#pragma once

// What an acquisition changed on the drive, as far as its journal shows.

#include <string>
#include <vector>

#include "analyzer/acquire/journal.hpp"

namespace dw::acquire {

[[nodiscard]] std::vector<CounterChange> counter_changes(const Journal& journal,
                                                         const Evidence& evidence);

// Whole sentences.
[[nodiscard]] std::vector<std::string> effects_of(const Journal& journal);

// What was left on the drive for want of --clearing-logs; empty if nothing was.
[[nodiscard]] std::string left_behind(const Journal& journal);

}  // namespace dw::acquire
