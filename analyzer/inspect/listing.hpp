#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string_view>

#include "formats/evidence/evidence.hpp"

namespace dw {

// Takes the listing piece by piece: that of a full log can run to millions of lines.
using ListingSink = std::function<void(std::string_view)>;

// One log of the evidence as annotated hex, or only one 512-byte page of it. For a log that has
// no bytes, it says why.
void list_log(const Evidence& evidence, const LogRecord& log, std::optional<std::size_t> only_page,
              const ListingSink& sink);

}  // namespace dw
