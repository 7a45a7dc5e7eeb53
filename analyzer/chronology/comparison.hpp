#pragma once

#include "analyzer/model/analysis.hpp"

namespace dw {

// Completes what find_differences() began, from the merged events: the verdicts and their words.
void conclude(const Analysis& analysis, Comparison& comparison);

// Whether a counter, by its key, counts writing.
[[nodiscard]] bool counts_writing(std::string_view key);

}  // namespace dw
