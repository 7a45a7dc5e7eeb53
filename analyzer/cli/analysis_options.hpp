#pragma once

#include "analyzer/cli/command.hpp"
#include "analyzer/model/analysis.hpp"

namespace dw::cli {

// --timezone and the case options, which suit any number of drives.
[[nodiscard]] Options analysis_options();

// --anchor and --same-drive, which speak of one drive.
[[nodiscard]] Options one_drive_options();

[[nodiscard]] AnalysisOptions analysis_options_from(const Arguments& arguments);

}  // namespace dw::cli
