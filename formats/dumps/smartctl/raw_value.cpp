#include "formats/dumps/smartctl/raw_value.hpp"

#include <vector>

#include "formats/base/text.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

constexpr unsigned raw_bits = 48;

// Numbers of equal width, most significant first, that fill the top of the raw value above `low`.
std::optional<std::uint64_t> above(std::uint64_t low, unsigned low_bits, unsigned width,
                                   const std::vector<std::uint64_t>& parts) {
    std::uint64_t high = 0;
    for (const std::uint64_t part : parts) {
        if (part >> width != 0) {
            return std::nullopt;
        }
        high = high << width | part;
    }
    return low >> low_bits == 0 ? std::optional(high << low_bits | low) : std::nullopt;
}

std::vector<std::uint64_t> numbers_in(Scanner& scan) {
    std::vector<std::uint64_t> numbers;
    while (const auto number = scan.decimal()) {
        numbers.push_back(*number);
    }
    return numbers;
}

// "396 (Average 397)", "11320 (0 2)", "37058 (131 162 0)", "41 (0 16 0 0 0)". The bytes behind
// "41 (Min/Max 34/45)" lie in several ways, so only the lowest is known.
std::uint64_t with_bracket(std::uint64_t low, Scanner& scan) {
    const bool average = scan.take("Average");
    const std::vector<std::uint64_t> parts = numbers_in(scan);
    if (average ? parts.size() == 1 : parts.size() == 2) {
        return above(low, 16, 16, parts).value_or(low);
    }
    if (parts.size() == 3 || parts.size() == 5) {
        return above(low, raw_bits - 8 * static_cast<unsigned>(parts.size()), 8, parts)
            .value_or(low);
    }
    return low;
}

// "254h+45m", "1200h+03m+17s", and "940h+12m+20.860s", whose hours are counted as such.
void read_time(std::uint64_t hours, Scanner& scan, ata::Attribute& attribute) {
    const auto minutes = scan.take("+") ? scan.decimal() : std::nullopt;
    if (!minutes || *minutes >> 16U != 0 || hours >> raw_bits != 0 || !scan.take("m")) {
        return;
    }
    const std::uint64_t whole_minutes = hours * 60 + *minutes;
    const auto seconds = scan.take("+") ? fit<std::uint8_t>(scan.decimal()) : std::nullopt;
    if (seconds && scan.take("s")) {
        attribute.raw = whole_minutes * 60 + *seconds;
        attribute.tool_unit = ata::TimeUnit::seconds;
    } else if (seconds) {
        attribute.raw = hours;
        attribute.tool_unit = ata::TimeUnit::hours;
    } else if (contains(attribute.tool_name, "Half")) {
        attribute.raw = whole_minutes * 2;
        attribute.tool_unit = ata::TimeUnit::half_minutes;
    } else {
        attribute.raw = whole_minutes;
        attribute.tool_unit = ata::TimeUnit::minutes;
    }
}

// The wider forms add the reserved byte above, or the current and worst values below.
std::optional<std::uint64_t> from_hex_form(std::string_view word) {
    constexpr std::size_t with_values = 18;
    const auto value = Scanner(word).hex();
    if (!value) {
        return std::nullopt;
    }
    return word.size() == with_values ? *value >> 16U : *value & ((1ULL << raw_bits) - 1);
}

}  // namespace

void read_raw_value(std::string_view printed, ata::Attribute& attribute) {
    Scanner scan(printed);
    if (scan.rest().starts_with("0x")) {
        attribute.raw = from_hex_form(scan.word());
        return;
    }
    const auto first = scan.decimal();
    if (!first) {
        if (const auto frost = scan.signed_decimal(); frost && *frost >= -128) {
            attribute.raw = static_cast<std::uint8_t>(*frost);  // a temperature, in the low byte
        }
        return;
    }
    if (scan.done()) {
        attribute.raw = *first >> raw_bits == 0 ? first : std::nullopt;
    } else if (scan.take("h")) {
        read_time(*first, scan, attribute);
    } else if (scan.take("(")) {
        attribute.raw = with_bracket(*first, scan);
    } else if (scan.take("/")) {
        attribute.raw = scan.decimal();  // 24 or 32 bits, so the part above has no known place
    } else if (scan.take(".")) {
        const auto tenths = scan.decimal();
        attribute.raw = tenths < 10U && *first < 0x10000 && tenths
                            ? std::optional(*first * 10 + *tenths)
                            : std::nullopt;
    } else {
        std::vector<std::uint64_t> parts = numbers_in(scan);
        parts.insert(parts.begin(), *first);
        if (parts.size() == 3 || parts.size() == 6) {
            attribute.raw = above(0, 0, raw_bits / static_cast<unsigned>(parts.size()), parts);
        }
    }
}

}  // namespace dw::dumps
