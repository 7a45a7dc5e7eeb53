#pragma once

#include <string_view>

#include "corpus/scenario/history.hpp"

namespace dw::sim {

// Plays a scenario's text; docs/simulator.md describes the language. The last reading is named
// "sectors". Throws Failure (unusable) with `name`, the line and the cause.
[[nodiscard]] History play_scenario(std::string_view text, std::string_view name);

}  // namespace dw::sim
