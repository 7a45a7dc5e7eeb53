#pragma once

// A command describes itself as data. The parser, --help, the config file, the man page and the
// shell completions all come from that one description.

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <string_view>
#include <vector>

#include "analyzer/cli/arguments.hpp"

namespace dw::cli {

struct Option {
    std::string_view name;  // "output", for --output
    char letter = '\0';     // 'o', for -o
    // Its value's name in the help, or empty for a flag. DIR and FOLDER complete as folders; FILE,
    // INPUT and any name with a dot complete as files. In a config file, such paths start
    // from the config file's folder.
    std::string_view value;
    std::string_view help;  // a phrase, in lower case and without a full stop
    bool required = false;
    bool repeatable = false;
    bool takes_several = false;  // --reproduce A B C
    bool configurable = false;   // may stand in a config file
};
using Options = std::vector<Option>;

[[nodiscard]] Options joined(std::initializer_list<Options> groups);
[[nodiscard]] bool names_folder(const Option& option);
[[nodiscard]] bool names_path(const Option& option);

struct Operands {
    static constexpr std::size_t any = std::numeric_limits<std::size_t>::max();
    std::string_view name;  // "INPUT"
    std::size_t least = 0;
    std::size_t most = 0;
};

// The exit codes that are results. The others come from a Failure.
enum class Exit : std::uint8_t { done = 0, failed = 1, untrusted = 5 };

struct Command {
    std::string_view name;
    std::string_view summary;      // a phrase, in lower case and without a full stop
    std::string_view usage;        // what follows the name: "INPUT... [-o DIR]"
    std::string_view description;  // sentences, wrapped when shown; a newline starts a paragraph
    std::vector<std::string_view> examples;  // whole command lines; at least one
    Operands operands;
    Options options;  // every command also has common_options()
    Exit (*run)(const Arguments&) = nullptr;
};

// --config, --quiet, --verbose and --help.
[[nodiscard]] Options common_options();
[[nodiscard]] Options all_options(const Command& command);

}  // namespace dw::cli
