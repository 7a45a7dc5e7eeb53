#pragma once

#include <string>
#include <string_view>

#include "analyzer/report/document.hpp"
#include "analyzer/report/material.hpp"

namespace dw::doc {

// The start of report.json's hash, in groups that can be read aloud: "3f2a-91c0-77de-0b14".
[[nodiscard]] std::string report_id(std::string_view json_hash);

[[nodiscard]] Document compose(const Material& material);

// For the formats that need not be the same bytes every time.
void add_date(Document& document, UtcTime written);

// Gives each entry its bytes, for a page that can show them on demand.
void add_listings(Document& document, const Analysis& analysis);

}  // namespace dw::doc
