#pragma once

#include <string_view>

namespace dw::cli {

// With "-dirty" if the checkout had changes, and "unknown" if there was no checkout.
[[nodiscard]] std::string_view build_commit();

// The compiler, then each library on a line of its own, with their versions.
[[nodiscard]] std::string_view build_ingredients();

}  // namespace dw::cli
