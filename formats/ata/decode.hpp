#pragma once

#include "formats/ata/records.hpp"

namespace dw::ata {

// Decodes one log into the records, in place of any earlier reading of it. A log that we have no
// decoder for, or too little of, is left alone. Its directory should be decoded first.
void decode_log(LogId id, const LogBytes& bytes, Records& records);

}  // namespace dw::ata
