#pragma once

#include "analyzer/cli/command.hpp"
#include "analyzer/report/settings.hpp"

namespace dw::cli {

// --format, --lab, --logo, --declaration and --paper. The help of --format names its default.
enum class DefaultFormats { usual, json_and_text };
[[nodiscard]] Options report_options(DefaultFormats formats = DefaultFormats::usual);

// Reads the logo and the declaration. Throws Failure (usage or io).
[[nodiscard]] ReportSettings report_settings_from(const Arguments& arguments,
                                                  DefaultFormats formats = DefaultFormats::usual);

}  // namespace dw::cli
