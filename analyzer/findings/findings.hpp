#pragma once

#include "analyzer/model/analysis.hpp"

namespace dw {

// Adds the findings that the chronology supports to those of validation, says how common each is,
// and puts the weightiest first.
void draw_findings(Analysis& analysis);

}  // namespace dw
