#include "analyzer/report/pdf/front_page.hpp"

#include <array>

#include "analyzer/report/pdf/galley.hpp"
#include "analyzer/report/pdf/logo.hpp"
#include "analyzer/report/pdf/styles.hpp"

namespace dw::doc {
namespace {

// Labelled values in a band, three abreast. Section 1 gives in full any that are cut short here.
Strip set_particulars(const Fields& particulars, double width) {
    constexpr double padding = 9;
    constexpr std::size_t abreast = 3;
    const double pitch = (width - padding) / abreast;
    Strip cells;
    double top = 0;
    for (std::size_t i = 0; i < particulars.rows.size(); ++i) {
        top = i % abreast == 0 && i > 0 ? cells.height + 5 : top;
        const double left = padding + pitch * static_cast<double>(i % abreast);
        const Field& field = particulars.rows[i];
        const double below = cells.add(Text(field.label, style::small).set(left, pitch), top);
        cells.add(Text(field.value, style::strong).at_most(2).set(left, pitch - padding), below);
    }
    Strip band;
    band.add(piece_of(box_shape({0, 0}, width, cells.height + 14, colour::wash)));
    band.add(std::move(cells), 7);
    return band;
}

Strip set_title(const Document& document, ByteSpan logo, double width) {
    constexpr double logo_width = 130;
    Strip strip;
    if (const std::optional<Piece> picture = set_logo(logo, width, logo_width, 34)) {
        strip.add(*picture);
    }
    Strip lab = Text(document.lab, style::coloured(style::heading, colour::accent))
                    .at_most(2)
                    .set(0, width - logo_width - 12);
    const double lab_top = std::max(0.0, strip.height - lab.height);
    const double rule = strip.add(std::move(lab), lab_top) + 5;
    strip.add(piece_of(line_shape({0, rule}, {width, rule}, colour::accent, 1.6)));
    strip.add(Text(document.title, style::title).set(0, width), rule + 14);
    strip.add(Text(document.subject, style::subject).at_most(1).set(0, width), strip.height + 1);
    strip.add(set_particulars(document.particulars, width), strip.height + 12);
    return strip;
}

Strip set_answer(const Answer& answer, const Style& body, double width) {
    const double padding = body.leading / 2;
    const double measure = width - label_column;
    Strip words;

    for (const Paragraph& item : answer.bullets.items) {
        words.add(set_bullet(item, body, label_column, measure),
                  words.height + (words.height > 0 ? 2 : 0));
    }
    for (const Paragraph& paragraph : answer.paragraphs) {
        words.add(Text(paragraph.text, body, paragraph.lead).set(label_column, measure),
                  words.height + (words.height > 0 ? 3 : 0));
    }
    Strip strip;
    strip.add(piece_of(line_shape({0, 0}, {width, 0}, colour::rule)));
    strip.add(Text(answer.question, style::coloured(style::heading, colour::accent))
                  .set(0, label_column - 14),
              padding + baseline_of(body) - baseline_of(style::heading));
    strip.add(std::move(words), padding);
    strip.height += padding;
    return strip;
}

}  // namespace

std::vector<Strip> set_front_page(const Document& document, ByteSpan logo, double width,
                                  double height) {
    constexpr std::array<Style, 3> bodies{{style::body, style::resized(style::body, 9, 12.8),
                                           style::resized(style::body, 8.4, 11.4)}};
    const Strip title = set_title(document, logo, width);
    std::vector<Strip> strips;
    for (const Style& body : bodies) {
        Strip opening = title;
        opening.add(Text(document.introduction, body).set(0, width), title.height + 11);
        opening.height += 10;
        double used = opening.height;
        strips = {std::move(opening)};
        for (const Answer& answer : document.answers) {
            used += strips.emplace_back(set_answer(answer, body, width)).height;
        }
        if (used <= height) {
            break;
        }
    }
    return strips;
}

}  // namespace dw::doc
