#pragma once

#include <string>
#include <vector>

#include "analyzer/report/document.hpp"
#include "analyzer/report/pdf/typesetter.hpp"

namespace dw::doc {

// Labels stand in a column of this width, on every page.
inline constexpr double label_column = 118;

// Blocks set one after another, not yet broken into pages.
class Galley {
public:
    Galley(const Document& document, double width) : document_(document), width_(width) {}

    void operator()(const Paragraph& paragraph);
    void operator()(const Note& note);
    void operator()(const Heading& heading);
    void operator()(const Bullets& bullets);
    void operator()(const Fields& fields);
    void operator()(const Table& table);
    void operator()(const Chart& chart);
    void operator()(const Card& card);
    void operator()(const Shell& shell);
    void operator()(const Blanks& blanks);
    void operator()(EntryList here);

    Strip& add(Strip strip, double space_before);
    [[nodiscard]] std::vector<Strip>& strips() { return strips_; }

private:
    void add_all(std::vector<Strip> strips, double space_before);
    [[nodiscard]] Strip set_field(const Field& field, double padding) const;

    const Document& document_;
    double width_;
    std::vector<Strip> strips_;
    bool after_paragraph_ = false;
};

[[nodiscard]] Strip set_bullet(const Paragraph& item, const Style& style, double left,
                               double width);

}  // namespace dw::doc
