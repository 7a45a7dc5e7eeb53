#pragma once

#include <optional>
#include <string>

#include "formats/base/bytes.hpp"

namespace dw::dumps {

// Whether the first few thousand bytes could be text in any encoding that we read.
[[nodiscard]] bool looks_like_text(ByteSpan bytes);

// The text as UTF-8 with ordinary spaces, and without byte-order marks and terminal colours.
// Nothing where it is that already. A legacy code page cannot be told from its bytes, so those
// stay as they are: all that a reader looks for is ASCII.
[[nodiscard]] std::optional<std::string> plain_text(ByteSpan bytes);

}  // namespace dw::dumps
