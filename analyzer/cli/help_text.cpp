#include "analyzer/cli/help_text.hpp"

#include <fmt/core.h>

#include "analyzer/cli/commands.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

constexpr std::size_t help_width = 80;

std::string help_entry(std::string_view label, std::size_t indent, std::string_view text) {
    return in_column(label, indent, help_width, text);
}

}  // namespace

std::string synopsis(const Option& option) {
    return fmt::format("{}--{}{}{}{}",
                       option.letter == '\0' ? "" : fmt::format("-{}, ", option.letter),
                       option.name, option.value.empty() ? "" : " ", option.value,
                       option.takes_several ? "..." : "");
}

std::string program_help() {
    std::string text = fmt::format(
        "diskwitness: {}\n\nUsage: diskwitness COMMAND [OPTION]...\n       diskwitness COMMAND "
        "--help\n       diskwitness --version\n\nCommands:\n",
        program_summary);
    for (const Command& command : commands()) {
        text += help_entry(fmt::format("  {}", command.name), 14, command.summary);
    }
    text += "\nExit codes:\n";
    for (std::size_t code = 0; code < exit_meanings.size(); ++code) {
        text += help_entry(fmt::format("  {}", code), 5, exit_meanings.at(code));
    }
    return text +
           "\nExample:\n"
           "  diskwitness import smartctl.txt -o exhibit.zip --case 2025-117\n"
           "  diskwitness analyze exhibit.zip -o report\n"
           "  diskwitness verify report\n";
}

std::string command_help(const Command& command) {
    std::string text =
        help_entry("", 0, fmt::format("diskwitness {}: {}", command.name, command.summary));
    text += '\n' +
            help_entry("Usage:", 7, fmt::format("diskwitness {} {}", command.name, command.usage));
    for (const std::string_view paragraph : split(command.description, '\n')) {
        if (!paragraph.empty()) {
            text += '\n' + help_entry("", 0, paragraph);
        }
    }
    text += "\nOptions:\n";
    for (const Option& option : all_options(command)) {
        text += help_entry((option.letter == '\0' ? "      " : "  ") + synopsis(option), 28,
                           option.help);
    }
    text += command.examples.size() == 1 ? "\nExample:\n" : "\nExamples:\n";
    for (const std::string_view example : command.examples) {
        text += fmt::format("  {}\n", example);
    }
    return text;
}

}  // namespace dw::cli
