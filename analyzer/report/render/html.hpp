#pragma once

#include <string>

#include "analyzer/report/document.hpp"

namespace dw::doc {

// One file that asks for nothing outside itself. Its script only adds the timeline's filter.
[[nodiscard]] std::string render_html(const Document& document, ByteSpan logo);

}  // namespace dw::doc
