#pragma once

// What the build makes from the tables of commands and of findings.

#include <string>
#include <vector>

#include "analyzer/cli/command.hpp"

namespace dw::cli {

[[nodiscard]] std::string man_page(const std::vector<Command>& table);
[[nodiscard]] std::string bash_completion(const std::vector<Command>& table);
[[nodiscard]] std::string zsh_completion(const std::vector<Command>& table);

// docs/findings.md
[[nodiscard]] std::string findings_page();

}  // namespace dw::cli
