#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/evidence/evidence.hpp"

namespace dw::dumps {

// Every drive in a dump of any kind, decoded, in the file's order. `source` needs its name and
// content; `shown_name` is what messages call it. Throws Failure (unusable) where there is none.
[[nodiscard]] std::vector<Evidence> import_file(SourceFile source, std::string_view shown_name);

// Why a file that begins so cannot be a dump, whatever follows: a sentence without its subject.
// It needs the first `head_size` bytes at most, so that a disk image is refused unread.
inline constexpr std::size_t head_size = 4096;
[[nodiscard]] std::optional<std::string> refusal_by_head(ByteSpan head, std::uint64_t file_size);

}  // namespace dw::dumps
