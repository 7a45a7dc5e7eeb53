#pragma once

#include <string>

#include "analyzer/report/document.hpp"
#include "analyzer/report/render/text_page.hpp"

namespace dw::doc {

[[nodiscard]] std::string render_text(const Document& document);

void write_answer(TextPage& page, const Answer& answer);

}  // namespace dw::doc
