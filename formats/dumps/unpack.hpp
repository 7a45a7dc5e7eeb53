#pragma once

#include <optional>
#include <string_view>

#include "formats/base/bytes.hpp"

namespace dw::dumps {

[[nodiscard]] std::optional<std::string_view> compression_of(ByteSpan bytes);  // "gzip"

// What a gzip, bzip2 or xz file holds; nothing for any other. Throws Failure (unusable) if it is
// damaged, cut off or past the limit.
[[nodiscard]] std::optional<Bytes> unpack(ByteSpan bytes, std::string_view name);

}  // namespace dw::dumps
