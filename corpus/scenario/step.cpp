#include "corpus/scenario/step.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include "formats/base/text.hpp"

namespace dw::sim {

Step::Step(std::string_view text, std::uint64_t round) : round_(round) {
    while (!(text = trim(text)).empty()) {
        words_.push_back(text.substr(0, text.find_first_of(" \t")));
        text.remove_prefix(words_.back().size());
    }
    if (words_.empty()) {
        throw std::invalid_argument("a step is empty");
    }
    verb_ = words_.front();
    words_.erase(words_.begin());
}

std::string_view Step::word() {
    const auto first =
        std::ranges::find_if(words_, [](std::string_view w) { return !contains(w, "="); });
    if (first == words_.end()) {
        throw std::invalid_argument(fmt::format("\"{}\" lacks a value", verb_));
    }
    const std::string_view value = *first;
    words_.erase(first);
    return value;
}

std::string Step::rest() {
    if (words_.empty()) {
        throw std::invalid_argument(fmt::format("\"{}\" lacks a value", verb_));
    }
    const std::vector<std::string_view> all = std::exchange(words_, {});
    return join({all.begin(), all.end()}, " ");
}

Duration Step::duration() {
    using namespace std::chrono;
    constexpr auto units =
        std::to_array<std::pair<std::string_view, Duration>>({{"ms", Duration{1}},
                                                              {"s", seconds{1}},
                                                              {"m", minutes{1}},
                                                              {"h", hours{1}},
                                                              {"d", days{1}}});
    const std::string_view text = word();
    for (const auto& [suffix, unit] : units) {
        if (text.ends_with(suffix)) {
            const auto most = static_cast<std::uint64_t>(Duration{years{200}} / unit);
            return unit * parse_number(text.substr(0, text.size() - suffix.size()), most);
        }
    }
    throw std::invalid_argument(fmt::format("\"{}\" needs a unit: ms, s, m, h or d", text));
}

void Step::expect_end() const {
    if (!words_.empty()) {
        throw std::invalid_argument(fmt::format("\"{}\" does not take \"{}\"", verb_, words_[0]));
    }
}

std::optional<std::string_view> Step::option(std::string_view name) {
    const std::string prefix = std::string(name) + '=';
    const auto given =
        std::ranges::find_if(words_, [&](std::string_view w) { return w.starts_with(prefix); });
    if (given == words_.end()) {
        return std::nullopt;
    }
    const std::string_view value = given->substr(prefix.size());
    words_.erase(given);
    return value;
}

std::uint64_t Step::parse_number(std::string_view text, std::uint64_t most) const {
    const auto parse = [&](std::string_view part) {
        std::string digits(part);
        std::erase(digits, ',');
        const auto value = digits.starts_with("0x") ? parse_unsigned(digits.substr(2), 16)
                                                    : parse_unsigned(digits);
        if (!value) {
            throw std::invalid_argument(fmt::format("\"{}\" is not a whole number", text));
        }
        return *value;
    };
    const std::size_t plus = text.find('+');
    const std::uint64_t first = parse(text.substr(0, plus));
    const std::uint64_t stride = plus == std::string_view::npos ? 0 : parse(text.substr(plus + 1));
    if (first > most || (round_ > 0 && stride > (most - first) / round_)) {
        throw std::invalid_argument(fmt::format("{} goes above {}", text, grouped(most)));
    }
    return first + stride * round_;
}

std::size_t Step::position(std::string_view text, Names names) {
    const auto* const found = std::ranges::find(names, text);
    if (found == names.end()) {
        throw std::invalid_argument(
            fmt::format("\"{}\" is not {}", text, listed({names.begin(), names.end()}, "or")));
    }
    return static_cast<std::size_t>(found - names.begin());
}

}  // namespace dw::sim
