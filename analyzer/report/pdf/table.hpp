#pragma once

#include <vector>

#include "analyzer/report/document.hpp"
#include "analyzer/report/pdf/typesetter.hpp"

namespace dw::doc {

// The head, then a strip for each row, which brings the head along to a new page.
[[nodiscard]] std::vector<Strip> set_table(const Table& table, double width, bool dense = false);

}  // namespace dw::doc
