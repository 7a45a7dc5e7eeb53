#pragma once

#include "analyzer/model/analysis.hpp"

namespace dw {

// From the validated acquisitions, fills in their clocks, counters and state, the chronology and
// the comparisons.
void build_chronology(Analysis& analysis);

}  // namespace dw
