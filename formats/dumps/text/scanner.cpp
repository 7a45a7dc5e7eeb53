#include "formats/dumps/text/scanner.hpp"

#include <charconv>
#include <limits>

namespace dw::dumps {
namespace {

template <typename Number>
std::optional<Number> take_number(std::string_view& text, std::size_t from, int base) {
    Number value = 0;
    const auto [end, error] =
        std::from_chars(text.data() + from, text.data() + text.size(), value, base);
    if (error != std::errc{}) {
        return std::nullopt;
    }
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    return value;
}

// The length of a separator that exactly three digits follow, or 0. Outside ASCII a separator is
// up to three bytes, and twice that where it was read in the wrong code page and saved again.
std::size_t thousands_separator(std::string_view text) {
    std::size_t length = 0;
    while (length < text.size() && length < 8 && !is_digit(text[length]) &&
           (static_cast<unsigned char>(text[length]) >= 0x80 ||
            std::string_view(",.'` ?").find(text[length]) != std::string_view::npos)) {
        ++length;
    }
    const std::string_view group = text.substr(length, 4);
    const bool three = group.size() >= 3 && is_digit(group[0]) && is_digit(group[1]) &&
                       is_digit(group[2]) && (group.size() == 3 || !is_digit(group[3]));
    return three ? length : 0;
}

}  // namespace

std::string_view Scanner::rest() {
    while (!text_.empty() && is_blank(text_.front())) {
        text_.remove_prefix(1);
    }
    return text_;
}

bool Scanner::take(std::string_view phrase) {
    const std::string_view text = rest();
    std::size_t at = 0;
    for (const char wanted : phrase) {
        if (at == text.size() || (wanted == ' ' ? !is_blank(text[at]) : text[at] != wanted)) {
            return false;
        }
        ++at;
        while (wanted == ' ' && at < text.size() && is_blank(text[at])) {
            ++at;
        }
    }
    text_.remove_prefix(at);
    return true;
}

std::optional<std::uint8_t> Scanner::take_one_of(std::span<const Wording> wordings) {
    for (const Wording& wording : wordings) {
        if (take(wording.text)) {
            return wording.code;
        }
    }
    return std::nullopt;
}

bool Scanner::skip_past(std::string_view text) {
    const std::size_t at = text_.find(text);
    if (at == std::string_view::npos) {
        return false;
    }
    text_.remove_prefix(at + text.size());
    return true;
}

std::string_view Scanner::word() {
    const std::string_view text = rest();
    std::size_t length = 0;
    while (length < text.size() && !is_blank(text[length])) {
        ++length;
    }
    text_.remove_prefix(length);
    return text.substr(0, length);
}

std::optional<std::uint64_t> Scanner::decimal() {
    return done() ? std::nullopt : take_number<std::uint64_t>(text_, 0, 10);
}

std::optional<std::int64_t> Scanner::signed_decimal() {
    return done() ? std::nullopt : take_number<std::int64_t>(text_, 0, 10);
}

std::optional<std::uint64_t> Scanner::hex() {
    const std::size_t prefix = rest().starts_with("0x") ? 2 : 0;
    return take_number<std::uint64_t>(text_, prefix, 16);
}

std::optional<std::uint64_t> Scanner::grouped_decimal() {
    auto value = decimal();
    while (value) {
        const std::size_t separator = thousands_separator(text_);
        if (separator == 0) {
            break;
        }
        if (*value >= std::numeric_limits<std::uint64_t>::max() / 1000) {
            return std::nullopt;
        }
        value = *value * 1000 + take_number<std::uint64_t>(text_, separator, 10).value_or(0);
    }
    return value;
}

std::optional<std::uint64_t> Scanner::hex_word(std::size_t digits) {
    const std::string_view text = rest();
    if (text.size() < digits || (text.size() > digits && !is_blank(text[digits]))) {
        return std::nullopt;
    }
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < digits; ++i) {
        const int digit = hex_digit(text[i]);
        if (digit < 0) {
            return std::nullopt;
        }
        value = value << 4U | static_cast<std::uint64_t>(digit);
    }
    text_.remove_prefix(digits);
    return value;
}

}  // namespace dw::dumps
