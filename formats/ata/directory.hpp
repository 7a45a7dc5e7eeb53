#pragma once

#include "formats/ata/records.hpp"

namespace dw::ata {

[[nodiscard]] Directory decode_directory(LogId id, ByteView page);

// The directory of the command that reads `log`, if the drive has one.
[[nodiscard]] const Directory* directory_for(const Records& records, LogId log);

// The pages that this directory lists for the log; nothing if it lists none or is missing.
[[nodiscard]] std::optional<std::uint16_t> listed_pages(const Records& records, LogId log);

}  // namespace dw::ata
