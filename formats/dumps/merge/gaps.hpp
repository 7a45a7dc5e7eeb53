#pragma once

#include "formats/evidence/evidence.hpp"

namespace dw::dumps {

// False also where nothing shows how many pages the ATA log has.
[[nodiscard]] bool holds_every_page(const Evidence& evidence, const LogRecord& log);

// Adds to the record of each imported log that is held in part which pages are missing and which
// command would have captured them. Call it once, after the last merge.
void explain_gaps(Evidence& evidence);

}  // namespace dw::dumps
