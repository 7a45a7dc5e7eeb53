#pragma once

#include <string>
#include <string_view>

#include "analyzer/model/analysis.hpp"

namespace dw {

// The same bytes for the same evidence, options and version: it holds no path, no signer and
// no time of writing.
[[nodiscard]] std::string report_json(const Analysis& analysis);

// What it takes to make a report.json again, besides the evidence.
struct ReportHeader {
    std::string version;
    AnalysisOptions options;
};

// Throws Failure (unusable); `name` is for its message.
[[nodiscard]] ReportHeader header_of_report(std::string_view json, std::string_view name);

}  // namespace dw
