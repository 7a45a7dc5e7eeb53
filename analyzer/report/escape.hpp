#pragma once

// Keeps text from a drive or a user inert in pages and spreadsheets. Each applies `printable`.

#include <string>
#include <string_view>
#include <vector>

namespace dw {

// For an element's content or a quoted attribute.
[[nodiscard]] std::string html_escaped(std::string_view text);

// One RFC 4180 record, ending in CR LF. A field that a spreadsheet would run as a formula gets
// a leading apostrophe.
[[nodiscard]] std::string csv_record(const std::vector<std::string>& fields);

// Begins a CSV file: without it, Excel takes UTF-8 for the local code page.
inline constexpr std::string_view csv_byte_order_mark = "\xef\xbb\xbf";

}  // namespace dw
