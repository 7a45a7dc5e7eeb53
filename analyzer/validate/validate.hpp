#pragma once

#include <vector>

#include "analyzer/model/analysis.hpp"

namespace dw {

struct Validation {
    std::vector<LogSummary> logs;  // ascending by id
    std::vector<Finding> findings;
};

// Applies the firmware corrections to the decoded records, then checks every log. `acquisition`
// is the evidence's place in the analysis.
[[nodiscard]] Validation validate(Evidence& evidence, std::uint32_t acquisition = 0);

}  // namespace dw
