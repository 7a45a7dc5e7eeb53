#include "analyzer/cli/config_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "analyzer/io/read.hpp"
#include "analyzer/signing/signer.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/text/lines.hpp"

namespace dw::cli {
namespace {

using ConfigSection = std::map<std::string_view, Arguments::Setting>;

Failure config_fault(const std::string& place, std::string_view problem) {
    return {FailureKind::usage, fmt::format("{}: {}", place, problem)};
}

Option configurable_option(std::string_view name, std::string_view section,
                           const std::vector<Command>& known, const std::string& place) {
    std::vector<std::string> names;
    for (const Command& command : known) {
        for (const Option& option : command.options) {
            if (!option.configurable || (!section.empty() && section != command.name)) {
                continue;
            }
            if (option.name == name) {
                return option;
            }
            if (std::ranges::count(names, option.name) == 0) {
                names.emplace_back(option.name);
            }
        }
    }
    throw config_fault(
        place,
        fmt::format("\"{}\" is not a setting{}{}. {}", name, section.empty() ? "" : " of ", section,
                    names.empty() ? "It has none." : "The settings are " + listed(names) + "."));
}

std::string config_value(const Option& option, std::string_view text,
                         const std::filesystem::path& file, const std::string& place) {
    if (text.size() >= 2 && text.front() == text.back() &&
        (text.front() == '"' || text.front() == '\'')) {
        text = text.substr(1, text.size() - 2);
    }
    if (option.value.empty()) {
        const std::string word = lower_case(text);
        if (word == "true" || word == "yes" || word == "on" || word == "1") {
            return "true";
        }
        if (word == "false" || word == "no" || word == "off" || word == "0") {
            return "false";
        }
        throw config_fault(place,
                           fmt::format("{} must be true or false, not \"{}\".", option.name, text));
    }
    if (!names_path(option) || is_token_uri(text)) {
        if (!is_valid_utf8(text)) {
            throw config_fault(
                place,
                fmt::format(
                    "{} is in a code page that the file does not name. Save the file as UTF-8.",
                    option.name));
        }
        return std::string{text};
    }
    if (text.empty()) {
        throw config_fault(place, fmt::format("{} is given an empty path.", option.name));
    }
    return text.starts_with("~/") ? home_folder() / text.substr(2) : file.parent_path() / text;
}

}  // namespace

void apply_config_file(const std::filesystem::path& path, const Command& command,
                       const std::vector<Command>& known, Arguments& arguments) {
    apply_config(read_file(path, limits::mebibyte), path, command, known, arguments);
}

void apply_config(ByteSpan content, const std::filesystem::path& path, const Command& command,
                  const std::vector<Command>& known, Arguments& arguments) {
    dumps::Text text{content, path.native()};
    std::map<std::string_view, ConfigSection> sections;
    std::string_view section;
    for (const dumps::Line& numbered : text.lines()) {
        const std::string place = fmt::format("{}, line {}", path.string(), numbered.number);
        const std::string_view line = trim(numbered.text);
        // Only whole lines are comments, because case numbers hold '#'.
        if (line.empty() || line.front() == '#' || line.front() == ';') {
            continue;
        }
        if (line.front() == '[' && line.back() == ']') {
            section = trim(line.substr(1, line.size() - 2));
            if (std::ranges::count(known, section, &Command::name) == 0) {
                throw config_fault(place, fmt::format("\"{}\" is not a command.", section));
            }
            continue;
        }
        const std::size_t equals = line.find('=');
        if (equals == std::string_view::npos) {
            // The line is not quoted: a key file given by mistake must not reach a log.
            throw config_fault(place, "a setting is written as \"name = value\".");
        }
        const Option option =
            configurable_option(lower_case(trim(line.substr(0, equals))), section, known, place);
        Arguments::Setting& setting = sections[section][option.name];
        if (!setting.values.empty() && !option.repeatable) {
            throw config_fault(place,
                               fmt::format("{} is already set at {}.", option.name, setting.place));
        }
        setting.values.push_back(config_value(option, trim(line.substr(equals + 1)), path, place));
        setting.place = place;
        setting.is_path = names_path(option);
    }
    for (const std::string_view heading : {command.name, std::string_view{}}) {
        arguments.begin_lower_source();
        for (const Option& option : command.options) {
            if (const auto found = sections[heading].find(option.name);
                option.configurable && found != sections[heading].end()) {
                arguments.set(option.name, found->second);
            }
        }
    }
}

}  // namespace dw::cli
