#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "corpus/simulator/truth.hpp"

namespace dw::sim {

// One step of a scenario: a verb, its values in order, and NAME=VALUE options. Each getter uses up
// what it reads, and throws std::invalid_argument if that is missing or malformed.
class Step {
public:
    // In round N of a "repeat", from 0, the number "900+8" is 900 + 8 x N.
    Step(std::string_view text, std::uint64_t round);

    [[nodiscard]] std::string_view verb() const { return verb_; }
    std::string_view word();
    std::string rest();
    Lba lba() { return Lba{number<std::uint64_t>()}; }
    Duration duration();
    bool yes_or_no() { return choice<bool>({"no", "yes"}); }

    template <typename T>
    T number() {
        return static_cast<T>(parse_number(word(), std::numeric_limits<T>::max()));
    }
    template <typename T>
    T number(std::string_view name, T otherwise) {
        const auto given = option(name);
        return given ? static_cast<T>(parse_number(*given, std::numeric_limits<T>::max()))
                     : otherwise;
    }

    // The names stand in the order of the enumeration.
    using Names = std::initializer_list<std::string_view>;
    template <typename Enum>
    Enum choice(Names names) {
        return static_cast<Enum>(position(word(), names));
    }
    template <typename Enum>
    Enum choice(std::string_view name, Names names, Enum otherwise) {
        const auto given = option(name);
        return given ? static_cast<Enum>(position(*given, names)) : otherwise;
    }

    void expect_end() const;

private:
    std::optional<std::string_view> option(std::string_view name);
    [[nodiscard]] std::uint64_t parse_number(std::string_view text, std::uint64_t most) const;
    static std::size_t position(std::string_view text, Names names);

    std::string_view verb_;
    std::vector<std::string_view> words_;
    std::uint64_t round_;
};

template <typename Target>
struct Verb {
    std::string_view word;
    void (*apply)(Step&, Target&);
};

// Returns false if the step's verb is none of these.
template <typename Target, std::size_t Count>
bool apply_verb(const std::array<Verb<Target>, Count>& verbs, Step& step, Target& target) {
    for (const Verb<Target>& verb : verbs) {
        if (verb.word == step.verb()) {
            verb.apply(step, target);
            return true;
        }
    }
    return false;
}

}  // namespace dw::sim
