#pragma once

// Terminal sessions keep the command above its output, and it says what the output does not.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dw::dumps {

// The words after `tool`, up to a pipe or redirection, where the line calls it.
[[nodiscard]] std::optional<std::vector<std::string_view>> arguments_of(std::string_view line,
                                                                        std::string_view tool);

// The first path under /dev in the line, or nothing.
[[nodiscard]] std::string device_in(std::string_view line);

}  // namespace dw::dumps
