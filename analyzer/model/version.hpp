#pragma once

#include <string_view>

namespace dw {

// The release, such as "0.1.0". Reports and containers record it.
[[nodiscard]] std::string_view version();
[[nodiscard]] std::string_view program_and_version();  // "diskwitness 0.1.0"

}  // namespace dw
