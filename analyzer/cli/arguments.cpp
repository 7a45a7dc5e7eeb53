#include "analyzer/cli/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/base/text.hpp"

namespace dw::cli {

const Arguments::Setting* Arguments::find(std::string_view option) const {
    const auto found = settings_.find(option);
    return found == settings_.end() ? nullptr : &found->second;
}

std::vector<std::filesystem::path> Arguments::operand_paths() const {
    return {operands_.begin(), operands_.end()};
}

bool Arguments::flag(std::string_view option) const {
    return value(option) == "true";
}

std::optional<std::string> Arguments::value(std::string_view option) const {
    const Setting* setting = find(option);
    return setting == nullptr ? std::nullopt : std::optional{setting->values.back()};
}

std::string Arguments::text(std::string_view option) const {
    return value(option).value_or("");
}

std::vector<std::string> Arguments::values(std::string_view option) const {
    const Setting* setting = find(option);
    return setting == nullptr ? std::vector<std::string>{} : setting->values;
}

std::optional<std::uint64_t> Arguments::number(std::string_view option, std::uint64_t least,
                                               std::uint64_t most) const {
    const auto given = value(option);
    if (!given) {
        return std::nullopt;
    }
    const auto parsed = parse_unsigned(*given);
    if (!parsed || *parsed < least || *parsed > most) {
        throw wrong(option, fmt::format("\"{}\" is not a whole number from {} to {}.", *given,
                                        least, most));
    }
    return parsed;
}

bool Arguments::on_command_line(std::string_view option) const {
    const Setting* setting = find(option);
    return setting != nullptr && setting->place.empty();
}

bool Arguments::outranks(std::string_view option, std::string_view other) const {
    const Setting* first = find(option);
    const Setting* second = find(other);
    return first != nullptr && (second == nullptr || first->rank < second->rank);
}

bool Arguments::overrides(std::string_view option) const {
    const Setting* setting = find(option);
    return setting != nullptr && setting->overrides;
}

std::vector<std::filesystem::path> Arguments::paths_but(
    std::initializer_list<std::string_view> left_out) const {
    std::vector<std::filesystem::path> paths = operand_paths();
    for (const auto& [option, setting] : settings_) {
        if (setting.is_path && std::ranges::count(left_out, option) == 0) {
            paths.insert(paths.end(), setting.values.begin(), setting.values.end());
        }
    }
    return paths;
}

Failure Arguments::wrong(std::string_view option, std::string_view problem) const {
    const Setting* setting = find(option);
    if (setting == nullptr || setting->place.empty()) {
        return {FailureKind::usage, fmt::format("--{}: {}", option, problem)};
    }
    return {FailureKind::usage, fmt::format("{}: {}: {}", setting->place, option, problem)};
}

void Arguments::add_operand(std::string operand) {
    operands_.push_back(std::move(operand));
}

void Arguments::set(std::string_view option, Setting setting) {
    setting.rank = rank_;
    Setting& kept = settings_.emplace(option, setting).first->second;
    kept.overrides |= kept.values != setting.values;
}

}  // namespace dw::cli
