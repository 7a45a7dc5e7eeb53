#include "formats/dumps/hex/block.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

constexpr std::size_t trial_lines = 64;
constexpr std::size_t most_groups = 64;

struct HexLayout {
    int radix = 16;           // of the offsets
    std::size_t unit = 1;     // bytes that the offsets count in
    std::size_t digits = 2;   // in a group: 2, 4, or the 6 of od's octal words
    std::size_t groups = 16;  // in a full row
    bool in_byte_order = false;

    [[nodiscard]] std::size_t row_size() const { return groups * (digits == 2 ? 1 : 2); }
};

// "0000010:", "016-031:" or "1f8".
std::string_view offset_digits(std::string_view word) {
    return word.substr(0, word.find_first_of("-:"));
}

void append_group(Bytes& row, std::uint64_t value, std::size_t digits, bool in_byte_order) {
    const auto low = static_cast<std::uint8_t>(value);
    const auto high = static_cast<std::uint8_t>(value >> 8U);
    if (digits == 2) {
        row.push_back(low);
    } else {
        row.insert(row.end(), {in_byte_order ? high : low, in_byte_order ? low : high});
    }
}

std::optional<std::uint64_t> read_group(Scanner& scan, std::size_t digits) {
    if (digits != 6) {
        return scan.hex_word(digits);
    }
    const std::string_view word = scan.word();
    return word.size() == digits ? fit<std::uint16_t>(parse_unsigned(word, 8)) : std::nullopt;
}

// A trial counts only the lines whose offset follows from the line before.
HexBlock read_rows(Lines lines, const HexLayout& layout, bool repeats, bool trial) {
    HexBlock block{.words = layout.digits != 2, .offsets = true};
    Bytes row;
    bool repeating = false;
    for (const Line& line : lines) {
        if (line.text == "*" && repeats && row.size() == layout.row_size() && !repeating) {
            repeating = true;
            ++block.lines;
            continue;
        }
        Scanner scan(line.text);
        const auto stated =
            fit<std::uint32_t>(parse_unsigned(offset_digits(scan.word()), layout.radix));
        const std::size_t offset = std::size_t{stated.value_or(0)} * layout.unit;
        const std::size_t end = block.bytes.end();
        if (line.claimed || !stated || offset > limits::log_size || offset < end) {
            break;
        }
        const bool gap = block.lines > 0 && offset != end;
        if (offset % layout.row_size() != 0 && !scan.done()) {
            break;
        }
        // A trial needs only the end of a repeated stretch, which may be megabytes long.
        for (std::size_t at = trial && gap ? std::max(end, offset - row.size()) : end;
             repeating && at < offset; at += row.size()) {
            block.bytes.add(at, ByteSpan(row).first(std::min(row.size(), offset - at)));
        }
        const bool last = scan.done();  // od and hexdump close with the size alone
        row.clear();
        for (std::size_t i = 0; i < layout.groups; ++i) {
            const auto value = read_group(scan, layout.digits);
            if (!value) {
                break;
            }
            append_group(row, *value, layout.digits, layout.in_byte_order);
        }
        if (row.empty()) {
            block.lines += last && (repeating || !gap) ? 1 : 0;
            break;
        }
        block.bytes.add(offset, row);
        block.lines += trial && gap && !repeating ? 0 : 1;
        repeating = false;
    }
    return block;
}

// The layout of the first row, as far as one row shows it.
std::optional<HexLayout> layout_of_row(std::string_view text) {
    Scanner scan(text);
    const std::string_view offset = scan.word();
    if (!parse_unsigned(offset_digits(offset), 16)) {
        return std::nullopt;
    }
    HexLayout layout{.digits = Scanner(scan).word().size(), .groups = 0};
    if (layout.digits != 2 && layout.digits != 4 && layout.digits != 6) {
        return std::nullopt;
    }
    while (layout.groups <= most_groups && read_group(scan, layout.digits)) {
        ++layout.groups;
    }
    layout.in_byte_order = offset.size() > 6 && offset.ends_with(':');
    return layout.groups >= 4 && layout.groups <= most_groups ? std::optional(layout)
                                                              : std::nullopt;
}

std::optional<HexLayout> best_layout(Lines lines, bool repeats) {
    const auto first = layout_of_row(lines.front().text);
    if (!first) {
        return std::nullopt;
    }
    // The text column may begin with something that looks like one more group.
    const std::size_t usual_groups = first->digits == 2 ? 16 : 8;
    static constexpr std::array<std::pair<int, std::size_t>, 5> offset_styles{
        {{16, 1}, {8, 1}, {10, 1}, {16, 2}, {10, 2}}};
    // Only od counts in octal, and it begins with seven digits.
    const bool octal = Scanner(lines.front().text).word().size() == 7;
    std::optional<HexLayout> best;
    std::tuple<std::size_t, bool, std::size_t> best_score;
    for (const std::size_t groups : {std::min(first->groups, usual_groups), first->groups}) {
        for (const auto& [radix, unit] : offset_styles) {
            if ((radix == 8 && !octal) || (unit == 2 && first->digits != 4)) {
                continue;
            }
            const HexLayout layout{radix, unit, first->digits, groups, first->in_byte_order};
            const HexBlock block =
                read_rows(lines.first(std::min(lines.size(), trial_lines)), layout, repeats, true);
            // After a "*" any radix adds up, so prefer whole pages, and then the fewest.
            const std::tuple score{block.lines, block.bytes.end() % page_size == 0,
                                   limits::unpacked_size - block.bytes.end()};
            const bool comparable = block.lines > 1 || !best;
            if (block.lines > 0 && comparable && score > best_score) {
                best = layout;
                best_score = score;
            }
        }
    }
    return best;
}

// "01 00 1b", "0x01, 0x00", "0040 3fff" as hdparm prints words, or "01001b" as xxd -p does.
bool read_bare_row(std::string_view text, std::size_t& digits, Bytes& row) {
    row.clear();
    for (Scanner scan(text); !scan.done();) {
        scan.take("0x");
        std::string_view word = scan.word();
        word.remove_suffix(word.ends_with(',') ? 1 : 0);
        digits = digits == 0 ? word.size() : digits;
        const bool run = digits >= 16 && word.size() <= digits;
        if (!run && (word.size() != digits || (digits != 2 && digits != 4))) {
            return false;
        }
        const std::size_t from = row.size();
        for (std::size_t at = 0; at + 1 < word.size(); at += 2) {
            const int high = hex_digit(word[at]);
            const int low = hex_digit(word[at + 1]);
            if (high < 0 || low < 0) {
                return false;
            }
            row.push_back(static_cast<std::uint8_t>(high * 16 + low));
        }
        if (word.size() % 2 != 0) {
            return false;
        }
        if (digits == 4) {
            std::swap(row[from], row[from + 1]);
        }
    }
    return true;
}

HexBlock read_bare_rows(Lines lines) {
    HexBlock block;
    std::size_t digits = 0;
    Bytes row;
    for (const Line& line : lines) {
        if (line.claimed || !read_bare_row(line.text, digits, row) ||
            block.bytes.end() + row.size() > limits::log_size) {
            break;
        }
        block.bytes.add(block.bytes.end(), row);
        ++block.lines;
    }
    block.words = digits == 4;
    return block;
}

}  // namespace

std::optional<HexBlock> read_hex_block(Lines lines, bool repeats) {
    if (lines.empty() || hex_digit(lines.front().text.front()) < 0) {
        return std::nullopt;
    }
    const Lines trial = lines.first(std::min(lines.size(), trial_lines));
    const std::size_t bare = read_bare_rows(trial).lines;
    const auto layout = best_layout(lines, repeats);
    if (layout &&
        read_rows(trial, *layout, repeats, true).lines >= std::max<std::size_t>(bare, 1)) {
        return read_rows(lines, *layout, repeats, false);
    }
    return bare > 0 ? std::optional(read_bare_rows(lines)) : std::nullopt;
}

LogBytes take_hex_after(Lines lines, std::size_t at) {
    auto block = read_hex_block(lines.subspan(at + 1));
    if (!block || !block->offsets) {
        return {};
    }
    claim(lines.subspan(at + 1, block->lines));
    return std::move(block->bytes);
}

}  // namespace dw::dumps
