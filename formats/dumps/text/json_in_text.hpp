#pragma once

#include <optional>
#include <string>

#include "formats/dumps/text/lines.hpp"

namespace dw::dumps {

// The JSON in a text that may also hold prompts, notes and mail quoting, each line at its own
// number. Several documents in a row come back as one array. It claims their lines.
[[nodiscard]] std::optional<std::string> take_json(Text& text);

}  // namespace dw::dumps
