#pragma once

#include "formats/evidence/evidence.hpp"

namespace dw {

// Detects the firmware quirks that the decoders leave, notes each in the records'
// corrections, and puts the records right.
void correct_ata_records(Evidence& evidence);

}  // namespace dw
