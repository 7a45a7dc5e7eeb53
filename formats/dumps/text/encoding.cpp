#include "formats/dumps/text/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <memory>
#include <string_view>

#include "formats/base/text.hpp"

namespace dw::dumps {
namespace {

constexpr std::size_t sample_size = 4096;
constexpr char escape = '\x1b';

struct WideEncoding {
    const char* name;
    std::string_view mark;
    std::size_t width;
    std::size_t low_byte;
};

// UTF-32LE comes first, since its mark begins with that of UTF-16LE.
constexpr std::array<WideEncoding, 4> wide_encodings{{
    {"UTF-32LE", {"\xff\xfe\0\0", 4}, 4, 0},
    {"UTF-32BE", {"\0\0\xfe\xff", 4}, 4, 3},
    {"UTF-16LE", "\xff\xfe", 2, 0},
    {"UTF-16BE", "\xfe\xff", 2, 1},
}};

bool is_binary_byte(char c) {
    return static_cast<unsigned char>(c) < 0x20 && (c < '\a' || c > '\r') && c != escape &&
           c != '\x1a';
}

// Without a mark, wide text shows itself by being mostly ASCII with zeros between.
bool is_mostly_ascii(std::string_view sample, const WideEncoding& encoding) {
    std::size_t ascii = 0;
    for (std::size_t at = 0; at + encoding.width <= sample.size(); at += encoding.width) {
        const std::string_view unit = sample.substr(at, encoding.width);
        const auto zeros = static_cast<std::size_t>(std::count(unit.begin(), unit.end(), '\0'));
        ascii += zeros == encoding.width - 1 && !is_binary_byte(unit[encoding.low_byte]) ? 1U : 0U;
    }
    return ascii > 0 && ascii * 10 >= sample.size() / encoding.width * 7;
}

const WideEncoding* wide_encoding_of(std::string_view text) {
    const std::string_view sample = text.substr(0, sample_size);
    if (sample.find('\0') == std::string_view::npos) {
        return nullptr;
    }
    for (const WideEncoding& encoding : wide_encodings) {
        if (sample.starts_with(encoding.mark) || is_mostly_ascii(sample, encoding)) {
            return &encoding;
        }
    }
    return nullptr;
}

// A broken character becomes "?", and half of one at the end is left out.
std::string from_wide(std::string_view text, const WideEncoding& encoding) {
    const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding.name),
                                                            iconv_close);
    std::string result;
    std::array<char, sample_size> buffer{};
    char* in = const_cast<char*>(text.data());  // iconv does not write to its input
    std::size_t in_left = text.size();
    while (in_left >= encoding.width) {
        char* out = buffer.data();
        std::size_t out_left = buffer.size();
        errno = 0;
        iconv(converter.get(), &in, &in_left, &out, &out_left);
        const bool broken = errno != 0 && errno != E2BIG && in_left >= encoding.width;
        result.append(buffer.data(), out);
        if (broken) {
            result += '?';
            in += encoding.width;
            in_left -= encoding.width;
        }
    }
    return result;
}

// The length of a terminal's control sequence: CSI up to its final letter, OSC up to its bell.
std::size_t control_sequence(std::string_view text) {
    const std::string_view near = text.substr(0, 256);
    for (std::size_t at = 2; at < near.size() && near[at] != '\n' && near[at] != escape; ++at) {
        if (near[1] == ']' ? near[at] == '\a' : near[at] >= '@' && near[at] <= '~') {
            return at + 1;
        }
    }
    return 1;
}

struct Replacement {
    std::size_t length = 0;
    std::string_view by;
};

Replacement replacement_at(std::string_view text, bool utf8) {
    if (text.front() == escape) {
        return {control_sequence(text), ""};
    }
    if (text.starts_with("\xc2\xa0")) {
        return {2, " "};
    }
    if (text.front() == '\xa0' && !utf8) {
        return {1, " "};
    }
    const std::string_view three = text.substr(0, 3);
    if (three == "\xef\xbb\xbf" || three == "\xe2\x80\x8b") {
        return {3, ""};
    }
    const bool typographic = three >= "\xe2\x80\x80" && three <= "\xe2\x80\x8a";
    if (typographic || three == "\xe2\x80\xaf" || three == "\xe2\x81\x9f" ||
        three == "\xe3\x80\x80") {
        return {3, " "};
    }
    return {1, text.substr(0, 1)};
}

bool is_plain_ascii(std::string_view text) {
    std::uint64_t seen = 0;
    std::size_t at = 0;
    for (; at + sizeof seen <= text.size(); at += sizeof seen) {
        std::uint64_t eight = 0;
        std::memcpy(&eight, text.data() + at, sizeof eight);
        seen |= eight;
    }
    for (; at < text.size(); ++at) {
        seen |= static_cast<unsigned char>(text[at]);
    }
    return (seen & 0x8080'8080'8080'8080U) == 0 && text.find(escape) == std::string_view::npos;
}

// In place, since no replacement is longer than what it replaces.
void simplify(std::string& text) {
    const bool utf8 = is_valid_utf8(text);
    std::size_t kept = 0;
    for (std::size_t at = 0; at < text.size();) {
        if (text[at] != escape && static_cast<unsigned char>(text[at]) < 0x80) {
            text[kept++] = text[at++];
            continue;
        }
        const Replacement replacement = replacement_at(std::string_view(text).substr(at), utf8);
        if (!replacement.by.empty()) {
            text[kept++] = replacement.by.front();
        }
        at += replacement.length;
    }
    text.resize(kept);
}

}  // namespace

std::optional<std::string> plain_text(ByteSpan bytes) {
    const std::string_view text = as_text(bytes);
    const WideEncoding* wide = wide_encoding_of(text);
    if (wide == nullptr && is_plain_ascii(text)) {
        return std::nullopt;
    }
    std::string result = wide != nullptr ? from_wide(text, *wide) : std::string(text);
    simplify(result);
    return result;
}

bool looks_like_text(ByteSpan bytes) {
    std::string_view sample = as_text(bytes).substr(0, sample_size);
    std::string converted;
    if (const WideEncoding* wide = wide_encoding_of(sample)) {
        converted = from_wide(sample, *wide);
        sample = converted;
    }
    // A serial console leaves the odd stray byte. Random data has one control character in 11.
    const auto binary = std::count_if(sample.begin(), sample.end(), is_binary_byte);
    return !sample.empty() && static_cast<std::size_t>(binary) * 100 <= sample.size();
}

}  // namespace dw::dumps
