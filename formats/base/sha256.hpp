#pragma once

#include <functional>
#include <string>

#include "formats/base/bytes.hpp"

namespace dw {

[[nodiscard]] std::string sha256_hex(ByteSpan bytes);

// Of the pieces that `next` gives, up to the first empty one.
[[nodiscard]] std::string sha256_of_pieces(const std::function<ByteSpan()>& next);

}  // namespace dw
