#pragma once

// Keeps text from a drive or a user inert in pages and spreadsheets. Each applies `printable`.

#include <string>
#include <string_view>
#include <vector>

#include "formats/base/bytes.hpp"

namespace dw {

// For an element's content or a quoted attribute.
[[nodiscard]] std::string html_escaped(std::string_view text);

[[nodiscard]] std::string base64(ByteSpan bytes);

// How a Content-Security-Policy names the one script or style that it allows.
[[nodiscard]] std::string policy_source(std::string_view content);

// One RFC 4180 record, ending in CR LF. A field that a spreadsheet would run as a formula gets
// a leading apostrophe.
[[nodiscard]] std::string csv_record(const std::vector<std::string>& fields);

// Begins a CSV file: without it, Excel takes UTF-8 for the local code page.
inline constexpr std::string_view csv_byte_order_mark = "\xef\xbb\xbf";

}  // namespace dw
