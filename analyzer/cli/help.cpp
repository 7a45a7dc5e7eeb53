#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/help_text.hpp"

namespace dw::cli {
namespace {

Exit run_help(const Arguments& arguments) {
    const std::vector<std::string>& names = arguments.operands();
    print(names.empty() ? program_help() : command_help(command_named(names.front())));
    return Exit::done;
}

}  // namespace

Command help_command() {
    return {
        .name = "help",
        .summary = "explain a command",
        .usage = "[COMMAND]",
        .examples = {"diskwitness help analyze"},
        .operands = {.name = "COMMAND", .most = 1},
        .run = run_help,
    };
}

}  // namespace dw::cli
