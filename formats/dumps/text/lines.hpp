#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/base/bytes.hpp"

namespace dw::dumps {

// A line that is not blank, in UTF-8, without its indentation, mail quoting and trailing blanks.
struct Line {
    // Tools close a table with a blank line, so how the last line ends shows whether text was lost.
    enum class End : std::uint8_t { nothing, line_end, blank_line };

    std::string_view text;
    std::uint32_t number = 0;  // in the file, from 1
    End end = End::line_end;
    bool claimed = false;  // a reader has taken it, and those later in the table leave it alone
};

using Lines = std::span<Line>;

void claim(Lines lines);

[[nodiscard]] inline Origin origin_of(const Line& line) {
    return {.line = line.number};
}

// Text however it was saved: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or a
// legacy code page; any line ends; any Unicode space. It may point into the bytes.
class Text {
public:
    // Throws Failure (unusable) past the limits on the length and number of lines.
    Text(ByteSpan bytes, std::string_view name);
    Text(const Text&) = delete;
    Text& operator=(const Text&) = delete;
    ~Text() = default;

    [[nodiscard]] std::string_view whole() const { return whole_; }
    [[nodiscard]] Lines lines() { return lines_; }

private:
    std::string converted_;
    std::string_view whole_;
    std::vector<Line> lines_;
};

}  // namespace dw::dumps
