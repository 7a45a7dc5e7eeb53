#pragma once

#include <vector>

#include "analyzer/report/document.hpp"
#include "analyzer/report/pdf/typesetter.hpp"

namespace dw::doc {

// The title and the plain-words answers, in smaller type if that keeps them within `height`.
[[nodiscard]] std::vector<Strip> set_front_page(const Document& document, ByteSpan logo,
                                                double width, double height);

}  // namespace dw::doc
