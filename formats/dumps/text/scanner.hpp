#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace dw::dumps {

[[nodiscard]] constexpr bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

[[nodiscard]] constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

[[nodiscard]] constexpr int hex_digit(char c) {  // -1 for any other character
    const int lower = c | 0x20;
    return is_digit(c) ? c - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

// How a tool prints a code.
struct Wording {
    std::string_view text;
    std::uint8_t code;
};

// Reads a line from left to right. Columns do not survive mail and editors, so every step skips
// blanks first. A step that fails consumes nothing.
class Scanner {
public:
    explicit Scanner(std::string_view text) : text_(text) {}

    // A space in the phrase stands for any run of blanks.
    bool take(std::string_view phrase);
    // The code of the first that fits.
    std::optional<std::uint8_t> take_one_of(std::span<const Wording> wordings);
    // Moves past the next occurrence of the exact text.
    bool skip_past(std::string_view text);

    std::string_view word();
    std::optional<std::uint64_t> decimal();
    std::optional<std::int64_t> signed_decimal();
    std::optional<std::uint64_t> hex();  // with or without 0x
    // Decimal, with thousands separated by comma, dot, apostrophe, space or a code page's own sign.
    std::optional<std::uint64_t> grouped_decimal();
    // A whole word of exactly this many hex digits.
    std::optional<std::uint64_t> hex_word(std::size_t digits);

    [[nodiscard]] std::string_view rest();
    [[nodiscard]] bool done() { return rest().empty(); }

private:
    std::string_view text_;
};

// Nothing where the number is missing or does not fit the field.
template <typename Field>
[[nodiscard]] constexpr std::optional<Field> fit(std::optional<std::uint64_t> number) {
    if (!number || *number != static_cast<std::uint64_t>(static_cast<Field>(*number))) {
        return std::nullopt;
    }
    return static_cast<Field>(*number);
}

[[nodiscard]] inline bool begins(std::string_view text, std::string_view phrase) {
    return !text.empty() && text.front() == phrase.front() && Scanner(text).take(phrase);
}

}  // namespace dw::dumps
