#pragma once

#include <vector>

#include "analyzer/cli/command.hpp"

namespace dw::cli {

// Every command, in the order of the help.
[[nodiscard]] const std::vector<Command>& commands();

// Throws Failure (usage) for an unknown name.
[[nodiscard]] const Command& command_named(std::string_view name);

// Each is defined in the file of its name.
[[nodiscard]] Command acquire_command();
[[nodiscard]] Command devices_command();
[[nodiscard]] Command analyze_command();
[[nodiscard]] Command batch_command();
[[nodiscard]] Command merge_command();
[[nodiscard]] Command help_command();
[[nodiscard]] Command inspect_command();
[[nodiscard]] Command selftest_command();
[[nodiscard]] Command import_command();
[[nodiscard]] Command keygen_command();
[[nodiscard]] Command sign_command();
[[nodiscard]] Command timestamp_command();
[[nodiscard]] Command verify_command();

}  // namespace dw::cli
