#pragma once

#include "formats/base/units.hpp"

namespace dw {

// This machine's clock, which nothing moves: for acquisitions, certificates and validation records.
[[nodiscard]] UtcTime real_time();

// The present time, or SOURCE_DATE_EPOCH where that is set, so that output can be made again
// byte for byte. Throws Failure (usage) if the variable is not a number of seconds.
[[nodiscard]] UtcTime now();

// Whether now() comes from SOURCE_DATE_EPOCH, and so says nothing of when something was done.
[[nodiscard]] bool clock_is_pinned();

}  // namespace dw
