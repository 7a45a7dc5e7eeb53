#pragma once

#include "analyzer/model/finding.hpp"
#include "formats/evidence/evidence.hpp"

namespace dw {

// Drops the decoded entries that are past the limits, with a finding for each log that loses any.
// An event takes a hundred times the memory of its bytes, and those bytes pack to almost nothing.
// It comes after validate(), which must see each log whole.
void trim_long_logs(Evidence& evidence, std::uint32_t acquisition, std::vector<Finding>& findings);

}  // namespace dw
