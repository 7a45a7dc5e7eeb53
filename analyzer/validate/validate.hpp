#pragma once

#include <vector>

#include "analyzer/model/analysis.hpp"

namespace dw {

struct Validation {
    std::vector<LogSummary> logs;  // ascending by id
    std::vector<Finding> findings;
};

// Applies the firmware corrections to the decoded records, and adds the logs that the input lacks.
void correct(Evidence& evidence);

// Checks every log of corrected evidence. `acquisition` is its place in the analysis.
[[nodiscard]] Validation validate(const Evidence& evidence, std::uint32_t acquisition = 0);

}  // namespace dw
