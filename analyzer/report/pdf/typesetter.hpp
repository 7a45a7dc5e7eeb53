#pragma once

#include <cairo.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/report/render/drawing.hpp"

namespace dw::doc {

// Something to paint, and the heights that it takes up.
struct Piece {
    double top = 0;
    double height = 0;
    std::function<void(cairo_t*, double top)> paint;
};

// A slice of the page across its whole width: a paragraph, a table's row, a picture.
struct Strip {
    std::vector<Piece> pieces;
    double height = 0;
    double space_before = 0;  // dropped at the head of a page
    bool keep_with_next = false;
    std::shared_ptr<const Strip> head;     // repeated above it at the head of a page
    std::function<void(int page)> placed;  // learns where the strip begins

    void add(Piece piece);
    // Returns the height of the other's lower edge.
    double add(Strip other, double top);
};

enum class Face : std::uint8_t { serif, sans, mono };
enum class Align : std::uint8_t { left, right };

struct Style {
    Face face = Face::sans;
    double size = 8;
    double leading = 11;
    Colour colour = colour::ink;
    bool bold = false;
};

// Text shaped by pango, in whatever script, and made `printable` first. Each thread loads its
// own fonts, the first time that it needs them.
class Text {
public:
    Text(std::string_view text, const Style& style, std::string_view bold_lead = {});

    [[nodiscard]] double width() const;

    // Cuts the text short with an ellipsis, in place of wrapping it past this many lines.
    Text& at_most(int lines);

    // Wrapped to a column. The lines stand on the style's leading, whatever fonts they use.
    [[nodiscard]] Strip set(double left, double width, Align align = Align::left) const;

private:
    struct Layout;
    std::shared_ptr<Layout> layout_;
    Style style_;
};

// How far a line's baseline lies below its top.
[[nodiscard]] double baseline_of(const Style& style);

[[nodiscard]] Piece piece_of(Shape shape);

}  // namespace dw::doc
