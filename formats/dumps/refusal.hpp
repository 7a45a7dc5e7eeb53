#pragma once

#include <string>

#include "formats/dumps/kind.hpp"

namespace dw::dumps {

// Why no reader took the input, in one sentence that begins with its name.
[[nodiscard]] std::string why_refused(const Input& input);

}  // namespace dw::dumps
