#pragma once

#include <string>

#include "analyzer/report/document.hpp"

namespace dw::doc {

// An <svg> element, for use within HTML.
[[nodiscard]] std::string svg_of(const Chart& chart);

}  // namespace dw::doc
