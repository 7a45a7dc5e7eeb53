#pragma once

#include "formats/evidence/evidence.hpp"

namespace dw {

// Detects the firmware quirks that take more than one log to see, notes each in the records'
// corrections, and puts the records right. Quirk::plain_lba_order is only noted: events show both
// readings of an address.
void correct_ata_records(Evidence& evidence);

[[nodiscard]] bool was_corrected(const ata::Records& records, LogId log, ata::Quirk quirk);

}  // namespace dw
