#include "analyzer/report/render/drawing.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

// A little more than the label takes in any likely font.
double label_width(std::string_view text) {
    return static_cast<double>(text.size()) * Label::size * 0.56;
}

class ChartDrawer {
public:
    ChartDrawer(const Chart& chart, double width) : chart_(chart), width_(width) {}

    Drawing draw() {
        const double top = chart_.flags.empty() ? 0 : 13;
        y_ = top;
        for (const Chart::Lane& lane : chart_.lanes) {
            draw_lane(lane);
        }
        draw_flags(top);
        draw_axis();
        return std::move(drawing_);
    }

private:
    static constexpr double left = 104;
    static constexpr double radius = 3.1;

    [[nodiscard]] double right() const { return width_ - 10; }
    [[nodiscard]] double x_of(double at) const { return left + at * (right() - left); }

    // Centred on x as far as the edge allows.
    void label(Point at, std::string text, Colour colour) {
        const bool fits = at.x + label_width(text) / 2 <= width_;
        drawing_.labels.push_back({{fits ? at.x : width_, at.y},
                                   std::move(text),
                                   fits ? Label::Anchor::middle : Label::Anchor::end,
                                   colour});
    }

    // Marks that would touch become one, though less readily across a flag. Positions are in
    // points from here on.
    [[nodiscard]] std::vector<Chart::Mark> clusters(const Chart::Lane& lane) const {
        std::vector<Chart::Mark> merged;
        double first = 0;
        for (const Chart::Mark& mark : lane.marks) {
            const bool parted = std::ranges::any_of(chart_.flags, [&](const Chart::Tick& flag) {
                return first <= flag.at && flag.at < mark.at;
            });
            if (merged.empty() || x_of(mark.at) - x_of(first) > (parted ? 1.5 : 2.4) * radius) {
                merged.push_back({x_of(mark.at), 0});
                first = mark.at;
            }
            merged.back().count += mark.count;
        }
        return merged;
    }

    static bool counts_fit(const std::vector<Chart::Mark>& marks) {
        double end = 0;
        for (const Chart::Mark& mark : marks) {
            if (mark.count > 1) {
                const double half = label_width(grouped(mark.count)) / 2;
                if (mark.at - half < end) {
                    return false;
                }
                end = mark.at + half + 2;
            }
        }
        return true;
    }

    void draw_lane(const Chart::Lane& lane) {
        const std::vector<Chart::Mark> marks = clusters(lane);
        const bool crowded = !counts_fit(marks);
        y_ += crowded ? 48 : 15;
        drawing_.labels.push_back(
            {{0, y_ + 2.5}, std::string(lane.name), Label::Anchor::start, colour::ink});
        drawing_.shapes.push_back(line_shape({left, y_}, {right(), y_}, colour::rule));
        for (const Chart::Span& span : lane.spans) {
            const Point from{x_of(span.from), y_};
            if (marks.empty()) {
                const double length = std::max(2.0, x_of(span.to) - from.x);
                const Colour tint = lane.tone == Tone::alarm ? 0xdba39e : 0xb9c0ca;
                drawing_.shapes.push_back(box_shape({from.x, y_ - 3}, length, 6, tint));
            } else {
                Shape tie = line_shape(from, {x_of(span.to), y_}, colour_of(lane.tone), 0.8);
                tie.dashed = true;
                drawing_.shapes.push_back(tie);
            }
        }
        if (crowded) {
            draw_bars(lane);
        } else {
            draw_marks(marks, lane.tone);
        }
        y_ += 7;
    }

    void draw_marks(const std::vector<Chart::Mark>& marks, Tone tone) {
        for (const Chart::Mark& mark : marks) {
            drawing_.shapes.push_back(marker_shape({mark.at, y_}, tone, radius));
            if (mark.count > 1) {
                counts_.push_back({mark.at, y_});
                label({mark.at, y_ - 6}, grouped(mark.count), colour_of(tone));
            }
        }
    }

    void draw_bars(const Chart::Lane& lane) {
        has_bars_ = true;
        constexpr int bars = 72;
        constexpr double tallest = 34;
        std::map<int, std::uint64_t> counts;
        for (const Chart::Mark& mark : lane.marks) {
            counts[std::min(bars - 1, static_cast<int>(mark.at * bars))] += mark.count;
        }
        const auto most =
            std::ranges::max_element(counts, {}, [](const auto& bar) { return bar.second; });
        const double pitch = (right() - left) / bars;
        for (const auto& [bar, count] : counts) {
            const double share = static_cast<double>(count) / static_cast<double>(most->second);
            const double height = std::max(1.2, tallest * share);
            drawing_.shapes.push_back(box_shape({left + bar * pitch + 0.5, y_ - height}, pitch - 1,
                                                height, colour_of(lane.tone)));
        }
        const Point summit{left + (most->first + 0.5) * pitch, y_ - tallest};
        counts_.push_back({summit.x, summit.y + 3});
        label({summit.x, summit.y - 3}, grouped(most->second), colour_of(lane.tone));
    }

    // The newest flag is always named; an earlier one only where there is room.
    void draw_flags(double top) {
        double free_until = width_ + 10;
        for (std::size_t i = chart_.flags.size(); i-- > 0;) {
            const Chart::Tick& flag = chart_.flags[i];
            const double x = x_of(flag.at);
            draw_flag_line(x, top - 2);
            const double half = label_width(flag.label) / 2;
            const double centre = std::min(x, width_ - half);
            if (centre + half + 4 < free_until) {
                label({x, top - 6}, flag.label, colour::accent);
                free_until = centre - half;
            }
        }
    }

    // Runs behind the marks, and leaves a gap for each count in its way.
    void draw_flag_line(double x, double top) {
        const auto stroke_to = [&](double bottom) {
            drawing_.shapes.insert(drawing_.shapes.begin(),
                                   line_shape({x, top}, {x, bottom}, colour::accent, 0.7));
        };
        for (const Point& count : counts_) {
            if (std::abs(count.x - x) < 12 && count.y - 13 > top) {
                stroke_to(count.y - 13);
                top = count.y - 4;
            }
        }
        stroke_to(y_ + 4);
    }

    void draw_axis() {
        y_ += 4;
        drawing_.shapes.push_back(line_shape({left, y_}, {right(), y_}, colour::quiet));
        for (const Chart::Tick& tick : chart_.ticks) {
            const double x = x_of(tick.at);
            drawing_.shapes.push_back(line_shape({x, y_}, {x, y_ + 3}, colour::quiet));
            label({x, y_ + 12}, tick.label, colour::quiet);
        }
        label({x_of(0.5), y_ + 24}, chart_.axis, colour::quiet);
        if (!counts_.empty()) {
            drawing_.labels.push_back({{0, y_ + 24},
                                       has_bars_ ? "Bars count events; the tallest is numbered."
                                                 : "A number counts the events at a mark."});
        }
        drawing_.height = y_ + 28;
    }

    const Chart& chart_;
    double width_;
    double y_ = 0;
    std::vector<Point> counts_;  // the marks that have a number above them
    bool has_bars_ = false;
    Drawing drawing_;
};

}  // namespace

Colour colour_of(Tone tone) {
    switch (tone) {
        case Tone::alarm: return 0xa62b22;
        case Tone::doubt: return 0x96620a;
        case Tone::good: return 0x2b6a4d;
        case Tone::neutral: return 0x56708f;
        case Tone::plain: break;
    }
    return colour::ink;
}

Shape line_shape(Point from, Point to, Colour colour, double thickness) {
    return {.points = {from, to}, .stroke = colour, .thickness = thickness};
}

Shape box_shape(Point corner, double width, double height, Colour colour) {
    const Point far{corner.x + width, corner.y + height};
    return {.points = {corner, {far.x, corner.y}, far, {corner.x, far.y}}, .fill = colour};
}

Shape marker_shape(Point centre, Tone tone, double radius) {
    const Colour colour = colour_of(tone);
    if (tone == Tone::good) {
        return {.points = {centre}, .radius = radius * 0.85, .fill = colour};
    }
    if (tone == Tone::alarm || tone == Tone::doubt) {
        const auto [x, y] = centre;
        return {.points = {{x, y - radius}, {x + radius, y}, {x, y + radius}, {x - radius, y}},
                .fill = tone == Tone::alarm ? colour : colour::paper,
                .stroke = colour,
                .thickness = 0.8};
    }
    const double half = radius * 0.72;
    return box_shape({centre.x - half, centre.y - half}, 2 * half, 2 * half, colour);
}

Drawing draw(const Chart& chart, double width) {
    return ChartDrawer(chart, width).draw();
}

}  // namespace dw::doc
