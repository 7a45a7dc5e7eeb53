#include "analyzer/report/render/svg.hpp"

#include <fmt/core.h>

#include <array>

#include "analyzer/report/escape.hpp"
#include "analyzer/report/render/drawing.hpp"

namespace dw::doc {
namespace {

std::string svg_paint(std::optional<Colour> colour) {
    return colour ? fmt::format("#{:06x}", *colour) : "none";
}

std::string svg_element(const Shape& shape) {
    std::string element;
    if (shape.radius > 0) {
        element = fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}")", shape.points[0].x,
                              shape.points[0].y, shape.radius);
    } else {
        element = shape.fill ? "<polygon points=\"" : "<polyline points=\"";
        for (const Point& point : shape.points) {
            element += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
        }
        element.back() = '"';
    }
    return element + fmt::format(R"( fill="{}" stroke="{}" stroke-width="{}"{}/>)",
                                 svg_paint(shape.fill), svg_paint(shape.stroke), shape.thickness,
                                 shape.dashed ? R"( stroke-dasharray="1.6")" : "");
}

}  // namespace

std::string svg_of(const Chart& chart) {
    constexpr double width = 500;
    constexpr std::array anchors{"start", "middle", "end"};
    const Drawing drawing = draw(chart, width);
    std::string svg =
        fmt::format(R"(<svg viewBox="0 0 {} {:.1f}" font-size="{}" role="img" aria-label="{}">)",
                    width, drawing.height, Label::size, html_escaped(chart.name));
    for (const Shape& shape : drawing.shapes) {
        svg += svg_element(shape);
    }
    for (const Label& label : drawing.labels) {
        svg += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" fill="{}">{}</text>)",
                           label.baseline.x, label.baseline.y,
                           anchors.at(static_cast<std::size_t>(label.anchor)),
                           svg_paint(label.colour), html_escaped(label.text));
    }
    return svg + "</svg>";
}

}  // namespace dw::doc
