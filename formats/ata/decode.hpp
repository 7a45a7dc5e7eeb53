#pragma once

#include "formats/ata/records.hpp"

namespace dw::ata {

// Decodes one log into the records, in place of any earlier reading of it. A log that we have no
// decoder for, or too little of, is left alone. Its directory should be decoded first.
void decode_log(LogId id, const LogBytes& bytes, Records& records);

// Both commands can read logs 04h and E0h, and the records hold one reading of each: the fuller.
void keep_fuller(std::optional<Statistics>& held, Statistics read);
void keep_fuller(std::optional<SctStatus>& held, const SctStatus& read);

}  // namespace dw::ata
