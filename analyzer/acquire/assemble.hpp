#pragma once

#include "analyzer/acquire/journal.hpp"

namespace dw::acquire {

// Whether the drive said what it is. Until it has, nothing else is asked of it.
[[nodiscard]] bool holds_identity(const Journal& journal);

// Decoded evidence, with a record for every log that the procedure accounts for.
[[nodiscard]] Evidence assemble_evidence(const Journal& journal);

}  // namespace dw::acquire
