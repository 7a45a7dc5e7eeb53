#include "analyzer/report/render/wrap.hpp"

#include <glib.h>

#include <algorithm>

namespace dw::doc {
namespace {

struct Character {
    std::size_t bytes = 1;
    std::size_t columns = 1;
};

Character first_character(std::string_view text) {
    if (static_cast<unsigned char>(text.front()) < 0x80) {
        return {};
    }
    const gunichar point = g_utf8_get_char(text.data());
    const auto bytes = static_cast<std::size_t>(g_unichar_to_utf8(point, nullptr));
    if (g_unichar_iszerowidth(point) != 0) {
        return {bytes, 0};
    }
    return {bytes, g_unichar_iswide(point) != 0 ? 2U : 1U};
}

bool is_ascii(std::string_view text) {
    unsigned char bits = 0;
    for (const char c : text) {
        bits |= static_cast<unsigned char>(c);
    }
    return bits < 0x80;
}

// How many bytes of the text's first line fit: at least one character's.
std::size_t bytes_that_fit(std::string_view text, std::size_t width) {
    const std::string_view start = text.substr(0, width + 1);
    if (width > 0 && is_ascii(start)) {
        return std::min({start.find('\n'), start.size(), width});
    }
    std::size_t end = 0;
    for (std::size_t columns = 0; end < text.size() && text[end] != '\n';) {
        const Character character = first_character(text.substr(end));
        columns += character.columns;
        if (columns > width && end > 0) {
            break;
        }
        end += character.bytes;
    }
    return end;
}

}  // namespace

std::size_t columns_of(std::string_view text) {
    if (is_ascii(text)) {
        return text.size();
    }
    std::size_t columns = 0;
    while (!text.empty()) {
        const Character character = first_character(text);
        columns += character.columns;
        text.remove_prefix(character.bytes);
    }
    return columns;
}

std::string_view take_line(std::string_view& text, std::size_t width) {
    std::size_t end = bytes_that_fit(text, width);
    if (end < text.size() && text[end] != '\n') {
        const std::size_t space = text.substr(0, end + 1).rfind(' ');
        end = space == std::string_view::npos || space == 0 ? end : space;
    }
    const std::string_view line = text.substr(0, end);
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \n", end)));
    return line;
}

}  // namespace dw::doc
