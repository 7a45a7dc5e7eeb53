#pragma once

#include "formats/nvme/records.hpp"

namespace dw::nvme {

// Decodes one log into the records, in place of any earlier reading of it. A log that we have no
// decoder for, or too little of, is left alone.
void decode_log(LogId id, const LogBytes& bytes, Records& records);

// The size that the standard gives a log; nothing for 01h and 0Dh, whose sizes vary.
[[nodiscard]] std::optional<std::size_t> fixed_size(LogId id);

}  // namespace dw::nvme
