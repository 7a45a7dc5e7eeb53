#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/base/bytes.hpp"

namespace dw {

[[nodiscard]] bool is_valid_utf8(std::string_view text);

// Text from a drive or a user, made safe to show on one line: invalid UTF-8 and control
// characters become \xNN, and characters that reorder or break a line become \uNNNN.
[[nodiscard]] std::string printable(std::string_view text);

[[nodiscard]] std::string_view trim(std::string_view text);    // of ASCII white space and NUL
[[nodiscard]] std::string lower_case(std::string_view text);   // ASCII only
[[nodiscard]] std::string capitalised(std::string_view text);  // likewise
[[nodiscard]] std::string sentence(std::string_view text);     // capitalised, with a full stop
[[nodiscard]] bool contains(std::string_view text, std::string_view part);
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);
[[nodiscard]] std::string join(const std::vector<std::string>& parts, std::string_view separator);

// The label, then the text wrapped in a column from `indent` to `width`, both counted in bytes.
[[nodiscard]] std::string in_column(std::string_view label, std::size_t indent, std::size_t width,
                                    std::string_view text);

// Nothing, unless all of the text is digits that fit.
[[nodiscard]] std::optional<std::uint64_t> parse_unsigned(std::string_view text, int base = 10);

[[nodiscard]] std::string to_hex(ByteSpan bytes);      // lower case, unspaced
[[nodiscard]] std::string spaced_hex(ByteSpan bytes);  // "01 ff"
[[nodiscard]] std::optional<Bytes> from_hex(std::string_view text);

// English for reports and messages.
[[nodiscard]] std::string grouped(std::uint64_t number);                         // "18,853"
[[nodiscard]] std::string counted(std::uint64_t number, std::string_view noun);  // "2 errors"
[[nodiscard]] std::string listed(const std::vector<std::string>& items,
                                 std::string_view conjunction = "and");  // "a, b and c"

}  // namespace dw
