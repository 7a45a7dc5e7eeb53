#include "analyzer/report/pdf/galley.hpp"

#include <algorithm>
#include <utility>

#include "analyzer/report/pdf/styles.hpp"
#include "analyzer/report/pdf/table.hpp"

namespace dw::doc {
namespace {

constexpr double block_space = 8;

Strip set_label(const Label& label) {
    const Text text(label.text, style::coloured(style::small, label.colour));
    const double width = text.width();
    const double before = width * static_cast<int>(label.anchor) / 2;
    return text.set(label.baseline.x - before, width);
}

}  // namespace

Strip set_bullet(const Paragraph& item, const Style& style, double left, double width) {
    constexpr double hang = 11;
    Strip strip = Text(item.text, style, item.lead).set(left + hang, width - hang);
    const Point centre{left + 2, baseline_of(style) - style.size * 0.29};
    strip.add(piece_of({.points = {centre}, .radius = 1.5, .fill = colour::accent}));
    return strip;
}

Strip& Galley::add(Strip strip, double space_before) {
    after_paragraph_ = false;
    // What follows a heading sits close to it.
    const bool held = !strips_.empty() && strips_.back().keep_with_next;
    strip.space_before = held ? std::min(space_before, 7.0) : space_before;
    return strips_.emplace_back(std::move(strip));
}

void Galley::add_all(std::vector<Strip> strips, double space_before) {
    for (Strip& strip : strips) {
        add(std::move(strip), std::exchange(space_before, 0));
    }
}

Strip Galley::set_field(const Field& field, double padding) const {
    const Style value = field.code ? style::code : style::value;
    Strip strip;
    strip.add(Text(field.label, style::note).set(0, label_column - 10), padding);
    strip.add(Text(field.value, value).set(label_column, width_ - label_column), padding);
    strip.height += padding;
    return strip;
}

void Galley::operator()(const Paragraph& paragraph) {
    Strip& strip =
        add(Text(paragraph.text, style::body, paragraph.lead).set(0, width_), block_space);
    strip.keep_with_next = paragraph.text.ends_with(':');
    after_paragraph_ = true;
}

void Galley::operator()(const Note& note) {
    strips_.back().keep_with_next = true;  // a note explains what stands above it
    add(Text(note.text, style::note).set(0, width_), 6);
}

void Galley::operator()(const Heading& heading) {
    add(Text(heading.text, style::heading).set(0, width_), 15).keep_with_next = true;
}

void Galley::operator()(const Bullets& bullets) {
    for (const Paragraph& item : bullets.items) {
        add(set_bullet(item, style::body, 0, width_), 4.5);
    }
}

void Galley::operator()(const Fields& fields) {
    std::vector<Strip> rows;
    for (const Field& field : fields.rows) {
        Strip& row = rows.emplace_back(set_field(field, 2.6));
        row.add(piece_of(line_shape({0, row.height}, {width_, row.height}, colour::rule, 0.4)));
        row.keep_with_next = rows.size() < fields.rows.size() &&
                             (rows.size() == 1 || rows.size() + 1 == fields.rows.size());
    }
    add_all(std::move(rows), block_space);
}

void Galley::operator()(const Table& table) {
    // The words that introduce a table stay with it.
    if (after_paragraph_) {
        strips_.back().keep_with_next = true;
    }
    add_all(set_table(table, width_), 11);
}

void Galley::operator()(const Chart& chart) {
    Drawing drawing = draw(chart, width_);
    Strip strip;
    for (Shape& shape : drawing.shapes) {
        strip.add(piece_of(std::move(shape)));
    }
    for (const Label& label : drawing.labels) {
        strip.add(set_label(label), label.baseline.y - baseline_of(style::small));
    }
    strip.add(Text(chart.caption, style::note, chart.name + ".").set(0, width_),
              drawing.height + 3);
    strip.height += 4;
    add(std::move(strip), 12);
}

void Galley::operator()(const Card& card) {
    Strip title;
    title.add(piece_of(line_shape({0, 0}, {width_, 0}, colour_of(card.tone), 0.9)));
    const double tag = title.add(Text(card.title, style::heading).set(0, width_), 5);
    title.add(piece_of(marker_shape({3, tag + style::column.leading / 2}, card.tone, 2.7)));
    title.add(Text(card.tag, style::coloured(style::column, colour_of(card.tone))).set(10, width_),
              tag);
    add(std::move(title), 16).keep_with_next = true;
    for (const Card::Statement& statement : card.statements) {
        Strip strip = Text(statement.text, style::body).set(0, width_);
        strip.add(Text(statement.basis, style::small).set(0, width_), strip.height + 1);
        add(std::move(strip), 6).keep_with_next = &statement == &card.statements.back();
    }
    Strip fields;
    for (const Field& field : card.fields.rows) {
        fields.add(set_field(field, 1.5), fields.height);
    }
    add(std::move(fields), 6);
}

void Galley::operator()(const Shell& shell) {
    constexpr double padding = 6;
    Strip lines;
    for (const std::string& line : shell.lines) {
        lines.add(Text(line, style::code).set(padding + 2, width_ - 2 * padding), lines.height);
    }
    Strip strip;
    strip.add(piece_of(box_shape({0, 0}, width_, lines.height + 2 * padding, colour::wash)));
    strip.add(std::move(lines), padding);
    add(std::move(strip), 6);
}

void Galley::operator()(const Blanks& blanks) {
    Strip strip;
    for (const Field& blank : blanks.rows) {
        const double line = strip.add(set_field(blank, 0), strip.height + 14) + 1;
        strip.add(piece_of(line_shape({label_column, line}, {width_, line}, colour::quiet, 0.4)));
    }
    add(std::move(strip), 4);
}

void Galley::operator()(EntryList /*here*/) {
    strips_.back().keep_with_next = true;
    for (const Entry& entry : document_.entries) {
        if (!entry.adds_to_row) {
            continue;
        }
        Strip strip = Text(entry.title, style::strong).set(0, width_);
        strip.add(Text(run_in(entry.fields, "\u00a0 \u00b7  "), style::small).set(0, width_),
                  strip.height + 1);
        add(std::move(strip), 12).keep_with_next = !entry.commands.rows.empty();
        if (!entry.commands.rows.empty()) {
            add_all(set_table(entry.commands, width_, true), 4);
        }
    }
}

}  // namespace dw::doc
