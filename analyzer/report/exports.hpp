#pragma once

// The timeline for other programs. Unlike the report's pages, these list every event.

#include <string>
#include <string_view>

#include "analyzer/model/analysis.hpp"

namespace dw {

// For a spreadsheet: a row for each event and each gap, with or without a date.
[[nodiscard]] std::string timeline_csv(const Analysis& analysis, std::string_view report_id);

// For Timesketch, and for the Sleuth Kit's mactime. Both need a date, so they hold each bound of
// each event, named as a bound, and a line for each acquisition that counts the events left out.
[[nodiscard]] std::string timeline_jsonl(const Analysis& analysis, std::string_view report_id);
[[nodiscard]] std::string timeline_body(const Analysis& analysis, std::string_view report_id);

}  // namespace dw
