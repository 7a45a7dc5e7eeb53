#pragma once

#include "analyzer/model/analysis.hpp"

namespace dw {

// What changed between acquisition `to` and the one before it.
[[nodiscard]] Comparison compare_acquisitions(const Analysis& analysis, std::uint32_t to);

// Whether their times, or a count that rose, bear out that `earlier` came first.
[[nodiscard]] bool order_is_shown(const AcquisitionAnalysis& earlier,
                                  const AcquisitionAnalysis& later);

// Whether a counter, by its key, counts writing.
[[nodiscard]] bool counts_writing(std::string_view key);

// Whether the later clock is below every reading of the earlier one.
[[nodiscard]] bool clock_went_back(const Clock& earlier, const Clock& later);

}  // namespace dw
