#pragma once

#include <string_view>

#include "formats/ata/records.hpp"

namespace dw::dumps {

// Recovers `raw` and `tool_unit` from the RAW_VALUE column, as far as its format gives them back.
// The attribute's `tool_name` must be set, since two time formats differ only by it.
void read_raw_value(std::string_view printed, ata::Attribute& attribute);

}  // namespace dw::dumps
