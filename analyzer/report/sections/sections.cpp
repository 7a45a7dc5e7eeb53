#include "analyzer/report/sections/sections.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {

void add_field(Fields& fields, std::string_view label, std::string value, bool code) {
    if (!value.empty()) {
        fields.rows.push_back({std::string(label), std::move(value), code});
    }
}

void add_acquisition_heading(Blocks& blocks, const Analysis& analysis, std::size_t index) {
    if (analysis.acquisitions.size() > 1) {
        const std::optional<AcquisitionTime>& time = analysis.acquisitions[index].time;
        blocks.emplace_back(Heading{fmt::format("Acquisition #{}{}", index + 1,
                                                time ? ", " + day_text(time->latest) : "")});
    }
}

void drop_empty_columns(Table& table) {
    for (std::size_t i = table.columns.size(); i-- > 0;) {
        const bool filled = std::ranges::any_of(table.rows, [&](const Row& row) {
            return !row.cells.empty() &&
                   !(row.cells[i].text.empty() && row.cells[i].detail.empty());
        });
        if (filled || table.columns[i].kind == Column::Kind::prose) {
            continue;
        }
        const auto at = static_cast<std::ptrdiff_t>(i);
        table.columns.erase(table.columns.begin() + at);
        for (Row& row : table.rows) {
            if (!row.cells.empty()) {
                row.cells.erase(row.cells.begin() + at);
            }
        }
    }
}

void note_rows_left_out(Table& table, std::size_t total, std::string_view noun) {
    if (total > table.rows.size()) {
        const std::size_t rest = total - table.rows.size();
        table.rows.push_back(
            {.across = fmt::format(
                 "Not listed here: {}. The file report.json (see section 10) holds them all.",
                 counted(rest, fmt::format("further {}", noun)))});
    }
}

}  // namespace dw::doc
