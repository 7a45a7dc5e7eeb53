#pragma once

#include <string>

#include "analyzer/model/analysis.hpp"

namespace dw {

// A screenful for the terminal: the drive, what it recorded, what stands out, the newest events.
[[nodiscard]] std::string terminal_summary(const Analysis& analysis);

}  // namespace dw
