#include "analyzer/cli/commands.hpp"

#include <fmt/core.h>

#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {

const std::vector<Command>& commands() {
    // clang-format off
    static const std::vector<Command> table{
        import_command(),
        devices_command(),
        acquire_command(),
        analyze_command(),
        batch_command(),
        merge_command(),
        verify_command(),
        inspect_command(),
        keygen_command(),
        sign_command(),
        timestamp_command(),
        selftest_command(),
        help_command(),
    };
    // clang-format on
    return table;
}

const Command& command_named(std::string_view name) {
    std::vector<std::string> names;
    for (const Command& command : commands()) {
        if (command.name == name) {
            return command;
        }
        names.emplace_back(command.name);
    }
    throw Failure(FailureKind::usage, fmt::format("\"{}\" is not a command. The commands are {}.",
                                                  name, listed(names)));
}

}  // namespace dw::cli
