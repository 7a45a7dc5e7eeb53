#pragma once

// What reading and writing an archive share. For this folder's .cpp files only.

#include <zip.h>

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "formats/base/bytes.hpp"

namespace dw {

using ZipHandle = std::unique_ptr<zip_t, decltype(&zip_discard)>;
using ZipSource = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;

inline constexpr unsigned unix_mode_shift = 16;  // within a member's external attributes

[[nodiscard]] ZipSource memory_source(ByteSpan bytes);

// Null, with the cause, if it cannot be opened.
[[nodiscard]] ZipHandle open_zip(const ZipSource& source, int flags, std::string& cause);

// Throws Failure (unusable).
void check_zip_limits(std::string_view name, std::uint64_t members, std::uint64_t size);

}  // namespace dw
