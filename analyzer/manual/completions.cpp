#include <fmt/core.h>

#include "analyzer/manual/manual.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

std::vector<std::string> spellings(const Option& option) {
    std::vector<std::string> names{fmt::format("--{}", option.name)};
    if (option.letter != '\0') {
        names.push_back(fmt::format("-{}", option.letter));
    }
    return names;
}

// For a place between single quotes where brackets and colons are _arguments' own syntax.
std::string zsh_text(std::string_view text) {
    std::string escaped;
    for (const char letter : text) {
        if (letter == '\'') {
            escaped += "'\\'";
        } else if (contains("[]:\\$`", {&letter, 1})) {
            escaped += '\\';
        }
        escaped += letter == '\'' ? "'" : std::string(1, letter);
    }
    return escaped;
}

std::string zsh_option(const Option& option) {
    const char* action = names_folder(option) ? "_files -/" : names_path(option) ? "_files" : " ";
    const std::string value =
        option.value.empty() ? "" : fmt::format(":{}:{}", zsh_text(option.value), action);
    std::string lines;
    for (const std::string& name : spellings(option)) {
        lines += fmt::format(" \\\n        '{}{}{}[{}]{}'", option.repeatable ? "*" : "", name,
                             value.empty()            ? ""
                             : name.starts_with("--") ? "="
                                                      : "+",
                             zsh_text(option.help), value);
    }
    return lines;
}

}  // namespace

std::string bash_completion(const std::vector<Command>& table) {
    std::vector<std::string> names;
    std::string cases;
    for (const Command& command : table) {
        std::vector<std::string> all;
        std::vector<std::string> folders;
        std::vector<std::string> texts;
        for (const Option& option : all_options(command)) {
            all.push_back(spellings(option).front());
            if (names_folder(option) || !(option.value.empty() || names_path(option))) {
                (names_folder(option) ? folders : texts).push_back(join(spellings(option), " "));
            }
        }
        names.emplace_back(command.name);
        cases += fmt::format("        {}) options='{}' folders='{}' texts='{}' ;;\n", command.name,
                             join(all, " "), join(folders, " "), join(texts, " "));
    }
    return fmt::format(R"sh(# shellcheck shell=bash
_diskwitness() {{
    local word=$2 before=$3 commands='{}' options='' folders='' texts='' wanted=(-f)
    case ${{COMP_WORDS[1]}} in
{}    esac
    if [[ $before == = ]]; then
        before=${{COMP_WORDS[COMP_CWORD - 2]}}
    fi
    if ((COMP_CWORD == 1)); then
        wanted=(-W "$commands --help --version")
    elif [[ " $texts " == *" $before "* ]]; then
        return
    elif [[ " $folders " == *" $before "* ]]; then
        wanted=(-d)
    elif [[ $word == -* ]]; then
        wanted=(-W "$options")
    elif [[ ${{COMP_WORDS[1]}} == help ]]; then
        wanted=(-W "$commands")
    fi
    if [[ ${{wanted[0]}} != -W ]]; then
        compopt -o filenames 2>/dev/null
    fi
    mapfile -t COMPREPLY < <(compgen "${{wanted[@]}}" -- "$word")
}}
complete -F _diskwitness diskwitness
)sh",
                       join(names, " "), cases);
}

std::string zsh_completion(const std::vector<Command>& table) {
    std::string names;
    std::string cases;
    for (const Command& command : table) {
        names += fmt::format("    '{}:{}'\n", command.name, zsh_text(command.summary));
        cases += fmt::format("    {}) _arguments -s", command.name);
        for (const Option& option : all_options(command)) {
            cases += zsh_option(option);
        }
        if (command.operands.most > 0) {
            cases += fmt::format(
                " \\\n        '*:{}:{}'", zsh_text(command.operands.name),
                command.operands.name == "COMMAND" ? "{_describe command commands}" : "_files");
        }
        cases += " ;;\n";
    }
    return fmt::format(R"sh(#compdef diskwitness
local -a commands=(
{})
if ((CURRENT == 2)); then
    _describe command commands
    return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)sh",
                       names, cases);
}

}  // namespace dw::cli
