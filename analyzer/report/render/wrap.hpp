#pragma once

// Measuring and breaking text for a grid of characters. The text must be valid UTF-8.

#include <cstddef>
#include <string_view>

namespace dw::doc {

// East Asian characters take two columns, and combining marks none.
[[nodiscard]] std::size_t columns_of(std::string_view text);

// Removes the first line from the text, and returns it. A word longer than a line is broken.
std::string_view take_line(std::string_view& text, std::size_t width);

}  // namespace dw::doc
