#pragma once

#include <cstdint>
#include <vector>

#include "analyzer/model/analysis.hpp"
#include "analyzer/report/document.hpp"

namespace dw::doc {

// A row for each of these events, and one for each gap and each stretch that is left out. The
// nth event's row points at the nth entry.
[[nodiscard]] Table timeline_table(const Analysis& analysis,
                                   const std::vector<std::uint32_t>& events);

// Explains the signs and remarks in those rows.
[[nodiscard]] Note timeline_key(const Analysis& analysis, const std::vector<std::uint32_t>& events);

[[nodiscard]] Entry entry_of(const Analysis& analysis, std::uint32_t index);

}  // namespace dw::doc
