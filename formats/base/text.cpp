#include "formats/base/text.hpp"

#include <fmt/core.h>
#include <rapidjson/encodings.h>
#include <rapidjson/memorystream.h>

#include <charconv>

namespace dw {
namespace {

struct CodePoint {
    unsigned value = 0;
    std::size_t length = 0;  // 0 where the text does not begin with valid UTF-8
};

CodePoint first_code_point(std::string_view text) {
    rapidjson::MemoryStream stream(text.data(), text.size());
    CodePoint point;
    if (rapidjson::UTF8<>::Decode(stream, &point.value)) {
        point.length = stream.Tell();
    }
    return point;
}

// C1 controls, line and paragraph separators, and the bidirectional overrides and isolates.
bool disturbs_a_line(unsigned point) {
    return (point >= 0x80 && point <= 0x9f) || (point >= 0x2028 && point <= 0x202e) ||
           (point >= 0x2066 && point <= 0x2069) || point == 0xfffe || point == 0xffff;
}

}  // namespace

bool is_valid_utf8(std::string_view text) {
    while (!text.empty()) {
        const bool ascii = static_cast<unsigned char>(text.front()) < 0x80;
        const std::size_t length = ascii ? 1 : first_code_point(text).length;
        if (length == 0) {
            return false;
        }
        text.remove_prefix(length);
    }
    return true;
}

std::string printable(std::string_view text) {
    std::string shown;
    shown.reserve(text.size());
    while (!text.empty()) {
        const auto byte = static_cast<unsigned char>(text.front());
        if (byte >= 0x20 && byte < 0x7f) {
            shown += text.front();
            text.remove_prefix(1);
            continue;
        }
        const CodePoint point = first_code_point(text);
        if (point.length <= 1) {
            shown += fmt::format("\\x{:02x}", byte);
            text.remove_prefix(1);
            continue;
        }
        if (disturbs_a_line(point.value)) {
            shown += fmt::format("\\u{:04x}", point.value);
        } else {
            shown += text.substr(0, point.length);
        }
        text.remove_prefix(point.length);
    }
    return shown;
}

std::string_view trim(std::string_view text) {
    const auto blank = [](char c) { return c == ' ' || c == '\0' || (c >= '\t' && c <= '\r'); };
    while (!text.empty() && blank(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && blank(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z') {
            c = static_cast<char>(c - 'A' + 'a');
        }
    }
    return lower;
}

std::string capitalised(std::string_view text) {
    std::string result(text);
    if (!result.empty() && result[0] >= 'a' && result[0] <= 'z') {
        result[0] = static_cast<char>(result[0] - 'a' + 'A');
    }
    return result;
}

bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t at = 0; (at = text.find(separator)) != std::string_view::npos;) {
        parts.push_back(text.substr(0, at));
        text.remove_prefix(at + 1);
    }
    parts.push_back(text);
    return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string joined;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        joined.append(i == 0 ? "" : separator).append(parts[i]);
    }
    return joined;
}

std::string in_column(std::string_view label, std::size_t indent, std::size_t width,
                      std::string_view text) {
    std::string done;
    std::string line{label};
    if (!label.empty() && label.size() >= indent) {
        done = line + '\n';
        line.clear();
    }
    line.resize(indent, ' ');
    for (const std::string_view word : split(text, ' ')) {
        if (line.size() > indent && line.size() + 1 + word.size() > width) {
            done += line + '\n';
            line.assign(indent, ' ');
        }
        line += line.size() > indent ? " " : "";
        line += word;
    }
    return done + line + '\n';
}

std::optional<std::uint64_t> parse_unsigned(std::string_view text, int base) {
    std::uint64_t value = 0;
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value, base);
    if (error != std::errc{} || stop != end) {
        return std::nullopt;
    }
    return value;
}

std::string to_hex(ByteSpan bytes) {
    constexpr std::string_view digits = "0123456789abcdef";
    std::string hex;
    hex.reserve(2 * bytes.size());
    for (const std::uint8_t byte : bytes) {
        hex += digits[byte >> 4];
        hex += digits[byte & 15];
    }
    return hex;
}

std::string spaced_hex(ByteSpan bytes) {
    std::string hex;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        hex.append(at == 0 ? "" : " ").append(to_hex(bytes.subspan(at, 1)));
    }
    return hex;
}

std::optional<Bytes> from_hex(std::string_view text) {
    if (text.size() % 2 != 0) {
        return std::nullopt;
    }
    Bytes bytes;
    for (; !text.empty(); text.remove_prefix(2)) {
        const auto byte = parse_unsigned(text.substr(0, 2), 16);
        if (!byte) {
            return std::nullopt;
        }
        bytes.push_back(static_cast<std::uint8_t>(*byte));
    }
    return bytes;
}

std::string grouped(std::uint64_t number) {
    std::string text = std::to_string(number);
    for (std::size_t at = text.size(); at > 3; at -= 3) {
        text.insert(at - 3, 1, ',');
    }
    return text;
}

std::string counted(std::uint64_t number, std::string_view noun) {
    std::string text = grouped(number).append(" ").append(noun);
    if (number == 1) {
        return text;
    }
    if (noun.ends_with("ry")) {
        return text.replace(text.size() - 1, 1, "ies");
    }
    return text.append(noun.ends_with('s') || noun.ends_with("ch") ? "es" : "s");
}

std::string listed(const std::vector<std::string>& items, std::string_view conjunction) {
    if (items.size() < 2) {
        return join(items, "");
    }
    return fmt::format("{} {} {}", join({items.begin(), items.end() - 1}, ", "), conjunction,
                       items.back());
}

std::string sentence(std::string_view text) {
    // Program names keep their case.
    const bool name = text.starts_with("smartctl") || text.starts_with("diskwitness");
    return (name ? std::string(text) : capitalised(text)) +
           (text.empty() || text.ends_with('.') ? "" : ".");
}

}  // namespace dw
