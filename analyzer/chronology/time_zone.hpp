#pragma once

#include <string_view>

#include "analyzer/model/analysis.hpp"

namespace dw {

// Turns a stated local time into the span of UTC that it may mean. `timezone` is the examiner's,
// and is used only where the stated zone leaves doubt.
[[nodiscard]] AcquisitionTime resolve_time(const StatedTime& stated, std::string_view timezone);

// Whether this is an offset, an unambiguous abbreviation, or a name such as "Asia/Kolkata".
[[nodiscard]] bool is_known_timezone(std::string_view timezone);

}  // namespace dw
