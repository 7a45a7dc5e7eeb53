#pragma once

#include "formats/evidence/evidence.hpp"

namespace dw {

// Drops the decoded entries that are past the limits, with a notice for each log that loses any.
// An event takes a hundred times the memory of its bytes, and those bytes pack to almost nothing.
void trim_long_logs(Evidence& evidence);

}  // namespace dw
