#pragma once

#include <string>

#include "analyzer/model/analysis.hpp"

namespace dw::doc {

// What the error logs say, in whole sentences. A log that was not read never reads as empty.
[[nodiscard]] std::string errors_in_words(const Analysis& analysis);

// The self-tests and whatever else the timeline holds besides errors.
[[nodiscard]] std::string other_events_in_words(const Analysis& analysis);

}  // namespace dw::doc
