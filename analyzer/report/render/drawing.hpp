#pragma once

// A chart laid out as shapes, which the PDF and HTML renderers only have to paint.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/report/document.hpp"

namespace dw::doc {

using Colour = std::uint32_t;  // 0xRRGGBB

namespace colour {
inline constexpr Colour ink = 0x1b1f24;
inline constexpr Colour quiet = 0x565f6b;
inline constexpr Colour accent = 0x1d3c63;
inline constexpr Colour rule = 0xcfd4db;
inline constexpr Colour wash = 0xf2f4f7;
inline constexpr Colour paper = 0xffffff;
}  // namespace colour

[[nodiscard]] Colour colour_of(Tone tone);

// In points, from the top left.
struct Point {
    double x = 0;
    double y = 0;
};

struct Shape {
    std::vector<Point> points;  // one for a circle; closed if filled
    double radius = 0;
    std::optional<Colour> fill;
    std::optional<Colour> stroke;
    double thickness = 0.5;
    bool dashed = false;
};

[[nodiscard]] Shape line_shape(Point from, Point to, Colour colour, double thickness = 0.5);
[[nodiscard]] Shape box_shape(Point corner, double width, double height, Colour colour);

// Each tone has a shape of its own, so that a photocopy loses nothing.
[[nodiscard]] Shape marker_shape(Point centre, Tone tone, double radius);

struct Label {
    enum class Anchor : std::uint8_t { start, middle, end };
    static constexpr double size = 7.2;
    Point baseline;
    std::string text;
    Anchor anchor = Anchor::start;
    Colour colour = colour::quiet;
};

struct Drawing {
    double height = 0;
    std::vector<Shape> shapes;
    std::vector<Label> labels;
};

[[nodiscard]] Drawing draw(const Chart& chart, double width);

}  // namespace dw::doc
