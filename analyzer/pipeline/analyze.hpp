#pragma once

#include <vector>

#include "analyzer/model/analysis.hpp"

namespace dw {

// Validates successive acquisitions of one drive, puts them in order and draws the findings.
// Their logs must be decoded. Throws Failure (unusable) if they are not of one drive.
[[nodiscard]] Analysis analyze(std::vector<Evidence> acquisitions,
                               const AnalysisOptions& options = {});

}  // namespace dw
