#include "analyzer/report/pdf/typesetter.hpp"

#include <fmt/core.h>
#include <pango/pangocairo.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "analyzer/report/render/wrap.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

PangoContext* new_pango_context() {
    PangoContext* const context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t* const options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);
    pango_context_set_language(context, pango_language_from_string("en"));
    return context;
}

// Pango's objects may not be shared between threads; its default font map is per thread too.
PangoContext* thread_context() {
    thread_local const std::unique_ptr<PangoContext, void (*)(void*)> context(new_pango_context(),
                                                                              g_object_unref);
    return context.get();
}

void set_font(PangoLayout* layout, const Style& style) {
    constexpr std::array families{"Noto Serif,DejaVu Serif,serif",
                                  "Noto Sans,DejaVu Sans,sans-serif",
                                  "Noto Sans Mono,DejaVu Sans Mono,monospace"};
    PangoFontDescription* const font = pango_font_description_new();
    pango_font_description_set_family_static(font, families.at(static_cast<unsigned>(style.face)));
    pango_font_description_set_absolute_size(font, style.size * PANGO_SCALE);
    pango_font_description_set_weight(font, style.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
}

// No line ends within "7 January", "19:12:00 UTC", a log's name or a reference.
void forbid_breaks(PangoAttrList* list, std::string_view text) {
    const auto bind = [&](std::size_t from, std::size_t size) {
        PangoAttribute* const whole = pango_attr_allow_breaks_new(FALSE);
        whole->start_index = static_cast<guint>(from);
        whole->end_index = static_cast<guint>(from + size);
        pango_attr_list_insert(list, whole);
    };
    for (std::size_t at = 0; at + 2 < text.size(); ++at) {
        if (g_ascii_isdigit(text[at]) && text[at + 1] == ' ' && g_ascii_isupper(text[at + 2])) {
            bind(at, 3);
        }
    }
    for (const std::string_view bond : {"(Finding ", "Section ", "smart:", "gpl:", "nvme:"}) {
        for (std::size_t at = 0; (at = text.find(bond, at)) != std::string_view::npos; ++at) {
            bind(at, bond.size() + 1);
        }
    }
}

// A hyphen put into a hash or a serial number would read as part of it, and ligatures defeat
// some readers' search.
void set_attributes(PangoLayout* layout, std::string_view text, std::size_t bold_bytes) {
    PangoAttrList* const list = pango_attr_list_new();
    pango_attr_list_insert(list, pango_attr_insert_hyphens_new(FALSE));
    pango_attr_list_insert(list, pango_attr_font_features_new("liga=0"));
    constexpr std::size_t shortest_prose = 40;
    if (text.size() >= shortest_prose) {
        forbid_breaks(list, text);
    }
    if (bold_bytes > 0) {
        PangoAttribute* const bold = pango_attr_weight_new(PANGO_WEIGHT_BOLD);
        bold->end_index = static_cast<guint>(bold_bytes);
        pango_attr_list_insert(list, bold);
    }
    pango_layout_set_attributes(layout, list);
    pango_attr_list_unref(list);
}

void set_text(PangoLayout* layout, std::string_view text) {
    pango_layout_set_text(layout, text.data(), static_cast<int>(text.size()));
}

// A character that no installed font has is spelled by its number, and so is not lost.
void spell_missing_characters(PangoLayout* layout, const std::string& text) {
    if (columns_of(text) == text.size() || pango_layout_get_unknown_glyphs_count(layout) == 0) {
        return;
    }
    std::string spelled;
    for (const char* at = text.c_str(); *at != '\0'; at = g_utf8_find_next_char(at, nullptr)) {
        const char* const next = g_utf8_find_next_char(at, nullptr);
        const std::string_view character(at, next);
        set_text(layout, character);
        spelled += pango_layout_get_unknown_glyphs_count(layout) == 0
                       ? std::string(character)
                       : fmt::format("<U+{:04X}>", g_utf8_get_char(at));
    }
    set_text(layout, spelled);
}

void set_colour(cairo_t* canvas, Colour colour) {
    const auto channel = [&](unsigned shift) { return ((colour >> shift) & 0xffU) / 255.0; };
    cairo_set_source_rgb(canvas, channel(16), channel(8), channel(0));
}

void paint_shape(cairo_t* canvas, const Shape& shape, double shift) {
    cairo_new_path(canvas);
    for (const Point& point : shape.points) {
        if (shape.radius > 0) {
            cairo_arc(canvas, point.x, point.y + shift, shape.radius, 0, 2 * std::numbers::pi);
        } else {
            cairo_line_to(canvas, point.x, point.y + shift);
        }
    }
    if (shape.fill) {
        cairo_close_path(canvas);
        set_colour(canvas, *shape.fill);
        cairo_fill_preserve(canvas);
    }
    if (shape.stroke) {
        constexpr double dash = 1.6;
        cairo_set_dash(canvas, &dash, shape.dashed ? 1 : 0, 0);
        cairo_set_line_width(canvas, shape.thickness);
        set_colour(canvas, *shape.stroke);
        cairo_stroke(canvas);
    }
    cairo_new_path(canvas);
}

double width_of(PangoLayoutLine* line) {
    PangoRectangle extent{};
    pango_layout_line_get_extents(line, nullptr, &extent);
    return pango_units_to_double(extent.width);
}

}  // namespace

void Strip::add(Piece piece) {
    height = std::max(height, piece.top + piece.height);
    pieces.push_back(std::move(piece));
}

double Strip::add(Strip other, double top) {
    for (Piece& piece : other.pieces) {
        piece.top += top;
        pieces.push_back(std::move(piece));
    }
    height = std::max(height, top + other.height);
    return top + other.height;
}

struct Text::Layout {
    std::unique_ptr<PangoLayout, void (*)(void*)> pango{pango_layout_new(thread_context()),
                                                        g_object_unref};
    std::optional<double> unwrapped_width;  // once measured
};

Text::Text(std::string_view text, const Style& style, std::string_view bold_lead) : style_(style) {
    if (text.empty() && bold_lead.empty()) {
        return;
    }
    const std::string lead = printable(bold_lead);
    const std::string whole = lead + (lead.empty() ? "" : " ") + printable(text);
    layout_ = std::make_shared<Layout>();
    PangoLayout* const layout = layout_->pango.get();
    pango_layout_set_auto_dir(layout, FALSE);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    set_font(layout, style);
    set_attributes(layout, whole, lead.size());
    set_text(layout, whole);
    spell_missing_characters(layout, whole);
}

double Text::width() const {
    if (!layout_) {
        return 0;
    }
    if (!layout_->unwrapped_width) {
        layout_->unwrapped_width =
            width_of(pango_layout_get_line_readonly(layout_->pango.get(), 0));
    }
    return layout_->unwrapped_width.value_or(0);
}

Text& Text::at_most(int lines) {
    if (layout_) {
        pango_layout_set_ellipsize(layout_->pango.get(), PANGO_ELLIPSIZE_END);
        pango_layout_set_height(layout_->pango.get(), -lines);
    }
    return *this;
}

Strip Text::set(double left, double width, Align align) const {
    Strip strip;
    if (!layout_) {
        return strip;
    }
    // Setting a width makes pango shape the text again.
    if (layout_->unwrapped_width.value_or(width + 1) > width) {
        pango_layout_set_width(layout_->pango.get(), pango_units_from_double(width));
    }
    for (GSList* lines = pango_layout_get_lines_readonly(layout_->pango.get()); lines != nullptr;
         lines = lines->next) {
        auto* const line = static_cast<PangoLayoutLine*>(lines->data);
        const double spare = align == Align::left ? 0 : width - width_of(line);
        const double x = left + spare;
        strip.add({strip.height, style_.leading,
                   [keep = layout_, style = style_, line, x](cairo_t* canvas, double top) {
                       set_colour(canvas, style.colour);
                       cairo_move_to(canvas, x, top + baseline_of(style));
                       pango_cairo_show_layout_line(canvas, line);
                   }});
    }
    return strip;
}

double baseline_of(const Style& style) {
    return style.leading / 2 + style.size * 0.35;
}

Piece piece_of(Shape shape) {
    const auto [highest, lowest] = std::ranges::minmax(shape.points, {}, &Point::y);
    return {highest.y, lowest.y - highest.y,
            [shape = std::move(shape), from = highest.y](cairo_t* canvas, double top) {
                paint_shape(canvas, shape, top - from);
            }};
}

}  // namespace dw::doc
