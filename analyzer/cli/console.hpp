#pragma once

// Results go to standard output, and diagnostics through spdlog to standard error.

#include <string_view>

namespace dw::cli {

// Writes the text as it is, at once. Throws Failure (io) if that fails.
void print(std::string_view text);

// Each shows one line, with whatever could disturb a terminal escaped. Safe from any thread.
void detail(std::string_view message);  // only with --verbose
void inform(std::string_view message);  // unless --quiet
void warn(std::string_view message);
void complain(std::string_view message);

enum class Verbosity { quiet, normal, verbose };
void start_diagnostics(Verbosity verbosity);

}  // namespace dw::cli
