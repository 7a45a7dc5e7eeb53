#include "analyzer/cli/command_line.hpp"

#include <fmt/core.h>

#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/value_semantic.hpp>
#include <map>

namespace dw::cli {
namespace {

namespace po = boost::program_options;

Failure misuse(const Command& command, std::string_view problem) {
    return {FailureKind::usage,
            fmt::format("{0}. Usage: diskwitness {1} {2} (see diskwitness {1} --help)", problem,
                        command.name, command.usage)};
}

std::vector<po::option> tokens_of(const Command& command, const std::vector<std::string>& words) {
    po::options_description description;
    for (const Option& option : all_options(command)) {
        const std::string names = option.letter == '\0'
                                      ? std::string{option.name}
                                      : fmt::format("{},{}", option.name, option.letter);
        if (option.value.empty()) {
            description.add_options()(names.c_str(), "");
        } else if (option.takes_several) {
            description.add_options()(names.c_str(),
                                      po::value<std::vector<std::string>>()->multitoken());
        } else {
            description.add_options()(names.c_str(), po::value<std::string>());
        }
    }
    // An abbreviation that works today would break a script when an option is added.
    constexpr int style =
        po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    try {
        return po::command_line_parser{words}.options(description).style(style).run().options;
    } catch (const po::error& error) {
        throw misuse(command, error.what());
    }
}

void check_values(const Command& command, const Option& option,
                  const std::vector<std::string>& values) {
    if (values.size() > 1 && !option.value.empty() && !option.repeatable && !option.takes_several) {
        throw misuse(command, fmt::format("--{} is given more than once", option.name));
    }
    for (const std::string& value : values) {
        if (value.empty() && names_path(option)) {
            throw misuse(command, fmt::format("--{} is given an empty path", option.name));
        }
        if (value == "-" && option.name == "output") {
            throw misuse(command,
                         "--output needs a name, since nothing sealed goes to standard output");
        }
        // Otherwise "--case --unsigned" would put "--unsigned" in a report as the case number.
        for (const Option& other : all_options(command)) {
            if (value == fmt::format("--{}", other.name) ||
                (other.letter != '\0' && value == fmt::format("-{}", other.letter))) {
                throw misuse(command, fmt::format("--{} needs its {}, but {} follows it",
                                                  option.name, option.value, value));
            }
        }
    }
}

void check_complete(const Command& command, const Arguments& arguments) {
    const std::vector<std::string>& operands = arguments.operands();
    if (operands.size() < command.operands.least) {
        throw misuse(command, fmt::format("{} is missing", command.operands.name));
    }
    if (operands.size() > command.operands.most) {
        throw misuse(command, fmt::format("\"{}\" is one argument too many",
                                          operands[command.operands.most]));
    }
    for (const Option& option : command.options) {
        if (option.required && !arguments.value(option.name)) {
            throw misuse(command, fmt::format("--{} {} is missing", option.name, option.value));
        }
    }
}

}  // namespace

Arguments parse_command_line(const Command& command, const std::vector<std::string>& words) {
    Arguments arguments;
    std::map<std::string, std::vector<std::string>, std::less<>> given;
    for (const po::option& token : tokens_of(command, words)) {
        if (token.position_key >= 0) {
            arguments.add_operand(token.value.front());
        } else if (token.value.empty()) {
            given[token.string_key].emplace_back("true");
        } else {
            auto& values = given[token.string_key];
            values.insert(values.end(), token.value.begin(), token.value.end());
        }
    }
    for (const Option& option : all_options(command)) {
        if (const auto found = given.find(option.name); found != given.end()) {
            check_values(command, option, found->second);
            arguments.set(option.name, {.values = found->second, .is_path = names_path(option)});
        }
    }
    if (!arguments.flag("help")) {
        check_complete(command, arguments);
    }
    return arguments;
}

}  // namespace dw::cli
