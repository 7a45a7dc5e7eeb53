#pragma once

#include <vector>

#include "formats/evidence/evidence.hpp"

namespace dw::dumps {

// Makes one decoded Evidence of several readings of one drive, each with its sources. For each
// log, pieces of bytes are joined; bytes outrank another tool's reading unless that shows more of
// a log that they hold only in part; and of equals the fuller or else the first stands. Where they
// disagree, a Notice says how.
[[nodiscard]] Evidence merge(std::vector<Evidence> pieces);

}  // namespace dw::dumps
