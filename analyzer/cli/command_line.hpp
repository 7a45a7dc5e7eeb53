#pragma once

#include <string>
#include <vector>

#include "analyzer/cli/command.hpp"

namespace dw::cli {

// Reads the words that follow the command's name. Throws Failure (usage), though not for what is
// merely missing when --help is among them.
[[nodiscard]] Arguments parse_command_line(const Command& command,
                                           const std::vector<std::string>& words);

}  // namespace dw::cli
