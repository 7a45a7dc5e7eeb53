#pragma once

#include <optional>
#include <string_view>

#include "analyzer/model/analysis.hpp"

namespace dw {

// Nothing for a finding that the sample captures could not show.
[[nodiscard]] std::optional<Prevalence> prevalence_of(std::string_view code, Protocol protocol);

[[nodiscard]] std::uint32_t sample_size(Protocol protocol);

}  // namespace dw
