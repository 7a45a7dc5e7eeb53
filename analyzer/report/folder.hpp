#pragma once

#include <string>
#include <vector>

#include "analyzer/model/analysis.hpp"
#include "analyzer/report/settings.hpp"

namespace dw {

class Signer;
struct OutputFile;

// The files of a report folder: the formats asked for, then the manifest and its signature. A
// null signer leaves them unsigned. Only the PDF and the HTML show `written`, so the others are
// the same bytes every time. May run on many threads at once.
[[nodiscard]] std::vector<OutputFile> report_files(const Analysis& analysis,
                                                   const ReportSettings& settings,
                                                   const Signer* signer, UtcTime written);

}  // namespace dw
