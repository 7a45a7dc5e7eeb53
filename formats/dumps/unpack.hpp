#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/base/bytes.hpp"

namespace dw::dumps {

// What a gzip, bzip2 or xz file holds; nothing for any other. Throws Failure (unusable) if it is
// damaged, cut off or past the limit.
[[nodiscard]] std::optional<Bytes> unpack(ByteSpan bytes, std::string_view name);

// Throws Failure (unusable) for a disk image, or for any file too large to be a dump. `head` is
// its first `head_size` bytes, so that it need not be read.
inline constexpr std::size_t head_size = 4096;
void refuse_images(ByteSpan head, std::uint64_t size, std::string_view name);

}  // namespace dw::dumps
