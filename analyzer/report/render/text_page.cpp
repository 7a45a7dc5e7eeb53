#include "analyzer/report/render/text_page.hpp"

#include <algorithm>
#include <numeric>

#include "analyzer/report/render/wrap.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

constexpr std::size_t column_gap = 2;

std::size_t widest_line(std::string_view text) {
    std::size_t widest = 0;
    while (!text.empty()) {
        widest = std::max(widest, columns_of(take_line(text, TextPage::width)));
    }
    return widest;
}

// A table on a grid of characters. Where the prose column would be too narrow to read, it is
// taken out and set below each row; so, in its place, is a last column of code.
class TextTable {
public:
    TextTable(const Table& table, std::size_t indent) : table_(table), indent_(indent) {
        for (const Column& column : table.columns) {
            widths_.push_back(column.title.size());
        }
        for (const Row& row : table.rows) {
            std::vector<std::string>& cells = cells_.emplace_back();
            std::vector<std::string>& codes = codes_.emplace_back();
            for (std::size_t i = 0; i < row.cells.size(); ++i) {
                std::string& text = cells.emplace_back(printable(row.cells[i].text));
                for (std::string_view rest = row.cells[i].detail; !rest.empty();) {
                    const std::string line = printable(rest.substr(0, rest.find('\n')));
                    rest.remove_prefix(std::min(rest.size() - 1, rest.find('\n')) + 1);
                    if (is_code(table.columns[i], line)) {
                        codes.push_back(line);
                    } else {
                        text.append(text.empty() ? "" : "\n").append(line);
                    }
                }
                widths_[i] = std::max(widths_[i], widest_line(text));
            }
        }
        fit();
    }

    void write(TextPage& page) const {
        std::vector<std::string> titles;
        for (const Column& column : table_.columns) {
            titles.emplace_back(column.title);
        }
        write_cells(page, titles);
        page.line(std::string(indent_, ' ').append(full_width() ? room() : used(), '-'));
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            if (cells_[i].empty()) {
                page.wrapped(std::string(indent_, ' ') + "... ", table_.rows[i].across);
            } else {
                write_cells(page, cells_[i]);
                write_below(page, cells_[i]);
            }
            for (const std::string& code : codes_[i]) {
                page.wrapped(indent_ + 12, code);
            }
            if (full_width() && below_ != widths_.size() - 1) {
                page.skip();
            }
        }
    }

private:
    [[nodiscard]] std::size_t room() const { return TextPage::width - indent_; }

    [[nodiscard]] bool full_width() const {
        return below_ || std::ranges::any_of(table_.columns, &Column::code_detail);
    }

    [[nodiscard]] std::size_t used() const {
        const std::size_t gaps = widths_.size() - (below_ ? 2 : 1);
        return std::accumulate(widths_.begin(), widths_.end(), gaps * column_gap);
    }

    void fit() {
        constexpr std::size_t narrowest_prose = 30;
        const auto prose = std::ranges::find(table_.columns, Column::Kind::prose, &Column::kind);
        if (table_.columns.back().kind == Column::Kind::code && used() > room()) {
            below_ = widths_.size() - 1;
            widths_.back() = 0;
        } else if (prose != table_.columns.end() && used() > room()) {
            const auto at = static_cast<std::size_t>(prose - table_.columns.begin());
            const std::size_t excess = used() - room();
            const bool readable = widths_[at] >= excess + narrowest_prose;
            widths_[at] = readable ? widths_[at] - excess : 0;
            if (widths_[at] == 0) {
                below_ = at;
            }
        }
        while (used() > room()) {
            --*std::ranges::max_element(widths_);
        }
    }

    void write_cells(TextPage& page, const std::vector<std::string>& cells) const {
        std::vector<std::string_view> rest(cells.begin(), cells.end());
        std::string line;
        for (bool more = true; more;) {
            more = false;
            line.assign(indent_, ' ');
            for (std::size_t i = 0; i < rest.size(); ++i) {
                if (below_ == i) {
                    continue;
                }
                const std::string_view part = take_line(rest[i], widths_[i]);
                const std::size_t spare = widths_[i] - std::min(widths_[i], columns_of(part));
                const bool right = table_.columns[i].kind == Column::Kind::number;
                line.append(right ? spare : 0, ' ').append(part);
                line.append((right ? 0 : spare) + column_gap, ' ');
                more = more || !rest[i].empty();
            }
            page.line(line);
        }
    }

    void write_below(TextPage& page, const std::vector<std::string>& cells) const {
        if (below_ && !cells[*below_].empty()) {
            const std::size_t indent = indent_ + widths_[0] + column_gap;
            for (const std::string_view part : split(cells[*below_], '\n')) {
                page.wrapped(indent, part);
            }
        }
    }

    const Table& table_;
    std::size_t indent_;
    std::vector<std::vector<std::string>> cells_;
    std::vector<std::vector<std::string>> codes_;  // hashes, which are too wide for any column
    std::vector<std::size_t> widths_;
    std::optional<std::size_t> below_;
};

// Writes the label as near its place as the line allows, unless it would touch another.
void place_label(std::string& line, std::size_t centre, std::string_view label) {
    const std::size_t at =
        std::min(centre - std::min(centre, label.size() / 2), TextPage::width - label.size());
    if (at > line.size()) {
        line.append(at - line.size(), ' ').append(label);
    }
}

}  // namespace

void TextPage::wrapped(std::string_view opening, std::string_view text) {
    const std::string shown = printable(text);
    const std::size_t indent = columns_of(opening);
    std::string_view rest = shown;
    text_.append(opening);
    line(take_line(rest, width - indent));
    while (!rest.empty()) {
        text_.append(indent, ' ');
        line(take_line(rest, width - indent));
    }
}

void TextPage::wrapped(std::size_t indent, std::string_view text) {
    wrapped(std::string(indent, ' '), text);
}

void TextPage::line(std::string_view own_text) {
    text_.append(own_text);
    text_.erase(text_.find_last_not_of(' ') + 1).push_back('\n');
}

void TextPage::skip() {
    if (!text_.empty() && !text_.ends_with("\n\n")) {
        text_ += '\n';
    }
}

void TextPage::fields(const Fields& fields) {
    constexpr std::size_t indent = margin;
    constexpr std::size_t longest_label = 30;
    std::size_t labels = 0;
    for (const Field& field : fields.rows) {
        labels = std::max(labels, field.label.size() > longest_label ? 0 : field.label.size());
    }
    const std::size_t values = indent + labels + column_gap;
    for (const Field& field : fields.rows) {
        const bool unbroken = field.code && values + field.value.size() > width;
        if (unbroken || field.label.size() > longest_label) {
            wrapped(indent, field.label);
            wrapped(unbroken ? indent + 4 : values, field.value);
        } else {
            std::string opening = std::string(indent, ' ') + printable(field.label);
            opening.resize(std::max(values, opening.size()), ' ');
            wrapped(opening, field.value);
        }
    }
}

void TextPage::table(const Table& table) {
    TextTable(table, margin).write(*this);
}

void TextPage::chart(const Chart& chart) {
    std::size_t left = 0;
    for (const Chart::Lane& lane : chart.lanes) {
        left = std::max(left, margin + lane.name.size() + column_gap);
    }
    const auto column = [&](double at) {
        return left + static_cast<std::size_t>(at * static_cast<double>(width - 1 - left));
    };
    // Where two labels would touch, the newer reading keeps its own.
    std::vector<const Chart::Tick*> labelled;
    for (auto flag = chart.flags.rbegin(); flag != chart.flags.rend(); ++flag) {
        if (labelled.empty() ||
            column(flag->at) + 2 * flag->label.size() < column(labelled.back()->at)) {
            labelled.push_back(&*flag);
        }
    }
    std::string flags;
    for (auto flag = labelled.rbegin(); flag != labelled.rend(); ++flag) {
        place_label(flags, column((*flag)->at), (*flag)->label);
    }
    if (!flags.empty()) {
        line(flags);
    }
    for (const Chart::Lane& lane : chart.lanes) {
        std::string row = std::string(margin, ' ').append(lane.name);
        row.append(left - row.size(), ' ').resize(width, '.');
        for (const Chart::Span& span : lane.spans) {
            const std::size_t length = column(span.to) - column(span.from) + 1;
            row.replace(column(span.from), length, length, lane.marks.empty() ? '=' : '-');
        }
        for (const Chart::Tick& flag : chart.flags) {
            row[column(flag.at)] = '|';
        }
        for (const Chart::Mark& mark : lane.marks) {
            row[column(mark.at)] = std::string_view("ox?oo")[static_cast<std::size_t>(lane.tone)];
        }
        line(row);
    }
    std::string axis = std::string(left, ' ').append(width - left, '-');
    std::string labels;
    for (const Chart::Tick& tick : chart.ticks) {
        axis[column(tick.at)] = '+';
        place_label(labels, column(tick.at), tick.label);
    }
    line(axis);
    line(labels);
    wrapped(left, chart.axis);
}

std::string TextPage::finish() {
    if (text_.ends_with("\n\n")) {
        text_.pop_back();
    }
    return std::move(text_);
}

}  // namespace dw::doc
