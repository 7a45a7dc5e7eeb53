#pragma once

#include <span>
#include <string>
#include <string_view>

namespace dw {

// A case whose right result is known without the program: from a published value, from the
// standard's layout, or from the history that a simulated drive was given.
struct KnownAnswer {
    std::string_view name;
    std::string_view question;  // a whole sentence
    std::string_view expected;
    std::string (*observe)();
};

[[nodiscard]] std::span<const KnownAnswer> analysis_answers();
[[nodiscard]] std::span<const KnownAnswer> sealing_answers();

}  // namespace dw
