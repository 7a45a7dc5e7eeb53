#pragma once

#include <string>

#include "analyzer/report/document.hpp"
#include "analyzer/report/settings.hpp"
#include "formats/base/units.hpp"

namespace dw::doc {

// The drawn pages, as yet with no attachment and no signature. Throws Failure (io) if cairo fails.
[[nodiscard]] std::string render_pdf(const Document& document, const ReportSettings& settings,
                                     UtcTime written);

}  // namespace dw::doc
