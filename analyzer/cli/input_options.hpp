#pragma once

#include "analyzer/cli/command.hpp"
#include "analyzer/load/load.hpp"

namespace dw::cli {

// --log and --drive: enough to read an input. input_options adds --acquired-at and --image.
[[nodiscard]] Options reading_options();
[[nodiscard]] Options input_options();

[[nodiscard]] LoadOptions load_options_from(const Arguments& arguments);

}  // namespace dw::cli
