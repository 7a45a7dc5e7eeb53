#pragma once

#include <optional>

#include "analyzer/report/pdf/typesetter.hpp"
#include "formats/base/bytes.hpp"

namespace dw::doc {

// The picture, fitted into a box with its right edge at `right`. Nothing if it is no sound PNG.
[[nodiscard]] std::optional<Piece> set_logo(ByteSpan png, double right, double width,
                                            double height);

}  // namespace dw::doc
