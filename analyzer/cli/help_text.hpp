#pragma once

#include <array>
#include <string>
#include <string_view>

#include "analyzer/cli/command.hpp"

namespace dw::cli {

inline constexpr std::string_view program_summary =
    "preserve, check and report the logs that a drive keeps about itself";

// The meaning of each exit code, from 0.
inline constexpr std::array<std::string_view, 6> exit_meanings{
    "done; findings about the evidence do not change this",
    "sealed data is altered, missing a part, unsigned or not reproduced; or a batch refused some "
    "inputs",
    "wrong usage",
    "the input is not usable evidence, or is past a stated limit",
    "a device, file or key could not be read or written",
    "intact, but the signer is neither in --trust nor your own identity",
};

[[nodiscard]] std::string program_help();
[[nodiscard]] std::string command_help(const Command& command);

// "-o, --output DIR"
[[nodiscard]] std::string synopsis(const Option& option);

}  // namespace dw::cli
