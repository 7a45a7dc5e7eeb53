#pragma once

#include <vector>

#include "analyzer/report/pdf/typesetter.hpp"

namespace dw::doc {

// Adds pages of this height, the first of them fresh, until every strip has its place.
void fill_pages(std::vector<Strip>& pages, std::vector<Strip> strips, double height);

}  // namespace dw::doc
