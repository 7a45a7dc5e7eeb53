#pragma once

#include <vector>

#include "analyzer/model/analysis.hpp"
#include "analyzer/report/document.hpp"

namespace dw::doc {

// The drive's life by power-on hours, a closer view where the errors crowd together, and where on
// the drive they lie. A chart that would have nothing on it is left out.
[[nodiscard]] std::vector<Chart> charts_of(const Analysis& analysis);

}  // namespace dw::doc
