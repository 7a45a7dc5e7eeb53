#pragma once

#include <string_view>
#include <vector>

#include "formats/evidence/evidence.hpp"

namespace dw::dumps {

// Every drive in a dump of any kind, decoded, in the file's order. `source` needs its name and
// content; `shown_name` is what messages call it. Throws Failure (unusable) where there is none.
[[nodiscard]] std::vector<Evidence> import_file(SourceFile source, std::string_view shown_name);

// Whether a file has a sector's name and is that log's bytes, not a dump or a packed copy of them.
[[nodiscard]] bool holds_sector_bytes(std::string_view name, ByteSpan content);

// An empty file stands for a read that failed.
[[nodiscard]] LogRecord record_of_sector_file(LogId log, Bytes content);

}  // namespace dw::dumps
