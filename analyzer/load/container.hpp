#pragma once

#include <string_view>

#include "formats/evidence/evidence.hpp"

namespace dw {

// Checks the container, then reads its imported files afresh, so that what is reported rests on
// the sealed files and not on what an earlier version made of them.
[[nodiscard]] Evidence load_container(ByteSpan zip, std::string_view name);

}  // namespace dw
