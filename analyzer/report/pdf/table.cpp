#include "analyzer/report/pdf/table.hpp"

#include <algorithm>
#include <numeric>

#include "analyzer/report/pdf/styles.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

class TableSetter {
public:
    TableSetter(const Table& table, double width, bool dense)
        : table_(table), width_(width), dense_(dense), widths_(table.columns.size()) {
        const bool marked =
            std::ranges::any_of(table.rows, [](const Row& row) { return row.tone != Tone::plain; });
        left_ = marked && !dense ? 9 : 0;
        for (const Row& row : table.rows) {
            std::vector<Lines>& cells = cells_.emplace_back();
            for (std::size_t i = 0; i < row.cells.size(); ++i) {
                cells.push_back(shaped(row.cells[i], table.columns[i], row.tone));
                measure(cells.back(), i);
            }
        }
        fit();
    }

    [[nodiscard]] std::vector<Strip> set() const {
        const auto head = std::make_shared<const Strip>(set_head());
        std::vector<Strip> strips{*head};
        strips[0].keep_with_next = true;
        double height = 0;
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            const bool last = i + 1 == cells_.size();
            Strip strip = cells_[i].empty() ? set_across(table_.rows[i]) : set_row(i);
            if (!dense_ || last) {
                strip.height += dense_ ? 2 : 0;
                strip.add(piece_of(
                    line_shape({0, strip.height}, {width_, strip.height}, colour::rule, 0.4)));
            }
            strip.head = head;
            // Neither the first row nor the last stands alone on a page.
            strip.keep_with_next = !last && (i == 0 || i + 2 == cells_.size());
            height += strip.height;
            strips.push_back(std::move(strip));
        }
        for (std::size_t i = 0; height < tallest_kept_whole && i + 1 < strips.size(); ++i) {
            strips[i].keep_with_next = true;
        }
        return strips;
    }

private:
    using Lines = std::vector<Text>;
    static constexpr double tallest_kept_whole = 135;

    [[nodiscard]] double padding() const { return dense_ ? 0.6 : 3.4; }

    [[nodiscard]] Lines shaped(const Cell& cell, const Column& column, Tone tone) const {
        const bool code = column.kind == Column::Kind::code;
        Style main = code ? style::code : style::value;
        if (dense_) {
            main = style::coloured(code ? style::small_code : style::small, colour_of(tone));
        }
        Lines lines{Text(cell.text, main)};
        for (const std::string_view line : split(cell.detail, '\n')) {
            lines.emplace_back(line, is_code(column, line) ? style::small_code : style::small);
        }
        return lines;
    }

    void measure(const Lines& lines, std::size_t column) {
        for (const Text& line : lines) {
            widths_[column] = std::max(widths_[column], line.width() + 0.1);
        }
    }

    // In a table of many columns, a title may wrap between its words.
    void make_room_for_title(std::size_t column) {
        const std::string_view title = table_.columns[column].title;
        double needed = titles_.emplace_back(title, style::column).width();
        if (needed > widths_[column] && widths_.size() > 5) {
            needed = 0;
            for (const std::string_view word : split(title, ' ')) {
                needed = std::max(needed, Text(word, style::column).width());
            }
        }
        widths_[column] = std::min(width_, std::max(widths_[column], needed + 0.1));
    }

    // Prose gives way first. Spare width goes between the columns, except in dense tables, which
    // come in series and should line up with each other.
    void fit() {
        std::size_t prose = 0;
        for (std::size_t i = 0; i < widths_.size(); ++i) {
            make_room_for_title(i);
            prose = table_.columns[i].kind == Column::Kind::prose ? i : prose;
        }
        const auto gaps = static_cast<double>(widths_.size() - 1);
        const auto spare = [&] {
            return width_ - std::accumulate(widths_.begin(), widths_.end(), left_ + gap_ * gaps);
        };
        widths_[prose] = std::min(widths_[prose], std::max(width_ * 0.3, widths_[prose] + spare()));
        while (spare() < -0.01) {
            *std::ranges::max_element(widths_) -= 1;
        }
        if (!dense_ && gaps > 0) {
            gap_ += std::min(spare() / gaps, 26.0);
        }
        const bool ends_in_text = table_.columns.back().kind == Column::Kind::text;
        widths_[ends_in_text && !dense_ ? widths_.size() - 1 : prose] += spare();
    }

    [[nodiscard]] Strip set_in_column(const Text& text, std::size_t column) const {
        const auto before = widths_.begin() + static_cast<std::ptrdiff_t>(column);
        const double x = std::accumulate(widths_.begin(), before, left_);
        const bool number = table_.columns[column].kind == Column::Kind::number;
        return text.set(x + gap_ * static_cast<double>(column), widths_[column],
                        number ? Align::right : Align::left);
    }

    [[nodiscard]] Strip set_head() const {
        std::vector<Strip> titles;
        double height = 0;
        for (std::size_t i = 0; i < titles_.size(); ++i) {
            height = std::max(height, titles.emplace_back(set_in_column(titles_[i], i)).height);
        }
        Strip head;
        for (Strip& title : titles) {
            const double top = height - title.height;
            head.add(std::move(title), top);
        }
        height += dense_ ? 1.5 : 3;
        head.add(piece_of(line_shape({0, height}, {width_, height},
                                     dense_ ? colour::rule : colour::accent, dense_ ? 0.4 : 0.7)));
        head.height += dense_ ? 1.5 : 0.3;
        return head;
    }

    [[nodiscard]] Strip set_row(std::size_t row) const {
        Strip strip;
        for (std::size_t i = 0; i < cells_[row].size(); ++i) {
            double top = padding();
            for (const Text& line : cells_[row][i]) {
                top = strip.add(set_in_column(line, i), top);
            }
        }
        if (const Tone tone = table_.rows[row].tone; tone != Tone::plain && !dense_) {
            strip.add(piece_of(marker_shape({3, padding() + style::value.leading / 2}, tone, 2.7)));
        }
        strip.height += padding();
        return strip;
    }

    [[nodiscard]] Strip set_across(const Row& row) const {
        Strip text = Text(row.across, style::note).set(9, width_ - 18);
        Strip strip;
        strip.add(piece_of(box_shape({0, 0}, width_, text.height + 2 * padding(), colour::wash)));
        strip.add(std::move(text), padding());
        return strip;
    }

    const Table& table_;
    double width_;
    bool dense_;
    double left_ = 0;
    double gap_ = 10;
    std::vector<double> widths_;
    std::vector<Text> titles_;
    std::vector<std::vector<Lines>> cells_;
};

}  // namespace

std::vector<Strip> set_table(const Table& table, double width, bool dense) {
    return TableSetter(table, width, dense).set();
}

}  // namespace dw::doc
