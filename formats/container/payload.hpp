#pragma once

// Evidence as the files under a container's data/ folder.

#include <string_view>

#include "formats/container/archive.hpp"
#include "formats/evidence/evidence.hpp"

namespace dw {

[[nodiscard]] Members make_payload(const Evidence& evidence, std::string_view software);

// Throws Failure (unusable) if acquisition.json and the files do not fit each other.
[[nodiscard]] Evidence read_payload(Members bag, std::string_view name);

}  // namespace dw
