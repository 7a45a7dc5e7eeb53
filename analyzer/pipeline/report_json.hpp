#pragma once

#include <string>
#include <string_view>

#include "analyzer/model/analysis.hpp"

namespace dw {

// The same bytes for the same evidence, options and version: it holds no path, no signer and
// no time of writing.
[[nodiscard]] std::string report_json(const Analysis& analysis);

// The options that a report.json records, for making it again. `name` is for messages.
[[nodiscard]] AnalysisOptions options_of_report(std::string_view json, std::string_view name);

}  // namespace dw
