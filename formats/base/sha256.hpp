#pragma once

#include <string>

#include "formats/base/bytes.hpp"

namespace dw {

[[nodiscard]] std::string sha256_hex(ByteSpan bytes);

}  // namespace dw
