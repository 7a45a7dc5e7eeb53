#include "analyzer/report/pdf/logo.hpp"

#include <algorithm>

namespace dw::doc {
namespace {

cairo_status_t take_bytes(void* source, unsigned char* into, unsigned size) {
    ByteSpan& rest = *static_cast<ByteSpan*>(source);
    if (size > rest.size()) {
        return CAIRO_STATUS_READ_ERROR;
    }
    std::ranges::copy(rest.first(size), into);
    rest = rest.subspan(size);
    return CAIRO_STATUS_SUCCESS;
}

}  // namespace

std::optional<Piece> set_logo(ByteSpan png, double right, double width, double height) {
    if (png.empty()) {
        return std::nullopt;
    }
    const std::shared_ptr<cairo_surface_t> picture(
        cairo_image_surface_create_from_png_stream(take_bytes, &png), cairo_surface_destroy);
    if (cairo_surface_status(picture.get()) != CAIRO_STATUS_SUCCESS) {
        return std::nullopt;
    }
    const int columns = cairo_image_surface_get_width(picture.get());
    const int rows = cairo_image_surface_get_height(picture.get());
    const double scale = std::min(width / columns, height / rows);
    return Piece{0, rows * scale, [=](cairo_t* canvas, double top) {
                     cairo_save(canvas);
                     cairo_translate(canvas, right - columns * scale, top);
                     cairo_scale(canvas, scale, scale);
                     cairo_set_source_surface(canvas, picture.get(), 0, 0);
                     cairo_paint(canvas);
                     cairo_restore(canvas);
                 }};
}

}  // namespace dw::doc
