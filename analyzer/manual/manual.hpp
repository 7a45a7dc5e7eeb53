#pragma once

// What the build makes from the table of commands, to be installed beside the program.

#include <string>
#include <vector>

#include "analyzer/cli/command.hpp"

namespace dw::cli {

[[nodiscard]] std::string man_page(const std::vector<Command>& table);
[[nodiscard]] std::string bash_completion(const std::vector<Command>& table);
[[nodiscard]] std::string zsh_completion(const std::vector<Command>& table);

}  // namespace dw::cli
