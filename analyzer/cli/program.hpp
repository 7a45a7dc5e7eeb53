#pragma once

#include <string>
#include <vector>

namespace dw::cli {

// Runs a command line, without the program's name, and gives the exit code.
[[nodiscard]] int run_program(std::vector<std::string> words);

}  // namespace dw::cli
