#include "analyzer/report/pdf/pdf.hpp"

#include <cairo-pdf.h>
#include <fmt/core.h>

#include "analyzer/model/version.hpp"
#include "analyzer/report/pdf/front_page.hpp"
#include "analyzer/report/pdf/galley.hpp"
#include "analyzer/report/pdf/pages.hpp"
#include "analyzer/report/pdf/styles.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw::doc {
namespace {

// In points. The text is as wide on either paper, so that lines break alike.
struct Sheet {
    static constexpr double text_width = 468;
    static constexpr double top = 62;
    static constexpr double bottom = 62;
    double width = 0;
    double height = 0;

    [[nodiscard]] double left() const { return (width - text_width) / 2; }
    [[nodiscard]] double text_height() const { return height - top - bottom; }
};

cairo_status_t append_bytes(void* file, const unsigned char* bytes, unsigned size) {
    static_cast<std::string*>(file)->append(as_text({bytes, size}));
    return CAIRO_STATUS_SUCCESS;
}

void paint_strip(cairo_t* canvas, const Strip& strip, double top) {
    for (const Piece& piece : strip.pieces) {
        piece.paint(canvas, top + piece.top);
    }
}

class PdfBook {
public:
    PdfBook(const Document& document, const ReportSettings& settings)
        : document_(document),
          sheet_(settings.paper == Paper::a4 ? Sheet{595.276, 841.89} : Sheet{612, 792}),
          section_pages_(document.sections.size()) {
        fill_pages(pages_, set_front_page(document, settings.logo, width, sheet_.text_height()),
                   sheet_.text_height());
        Galley galley(document, width);
        galley.add(set_contents(), 0);
        for (std::size_t i = 0; i < document.sections.size(); ++i) {
            set_section(galley, i);
        }
        fill_pages(pages_, std::move(galley.strips()), sheet_.text_height());
    }

    [[nodiscard]] std::string write(UtcTime written) const {
        std::string file;
        const std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface(
            cairo_pdf_surface_create_for_stream(append_bytes, &file, sheet_.width, sheet_.height),
            cairo_surface_destroy);
        const std::unique_ptr<cairo_t, void (*)(cairo_t*)> canvas(cairo_create(surface.get()),
                                                                  cairo_destroy);
        describe(surface.get(), written);
        cairo_translate(canvas.get(), sheet_.left(), 0);
        for (std::size_t i = 0; i < pages_.size(); ++i) {
            paint_page(canvas.get(), i);
            cairo_show_page(canvas.get());
        }
        add_bookmarks(surface.get());
        cairo_surface_finish(surface.get());
        for (const cairo_status_t status :
             {cairo_status(canvas.get()), cairo_surface_status(surface.get())}) {
            if (status != CAIRO_STATUS_SUCCESS) {
                throw Failure(FailureKind::io, fmt::format("report.pdf could not be drawn: {}.",
                                                           cairo_status_to_string(status)));
            }
        }
        return file;
    }

private:
    static constexpr double width = Sheet::text_width;

    // Two columns. The page numbers are known only by the time that they are painted.
    [[nodiscard]] Strip set_contents() const {
        constexpr double column = (width - 30) / 2;
        constexpr double pitch = 15;
        const std::size_t rows = (document_.sections.size() + 1) / 2;
        Strip strip = Text("Contents", style::section).set(0, width);
        const double first = strip.height + 6;
        for (std::size_t i = 0; i < document_.sections.size(); ++i) {
            const Section& section = document_.sections[i];
            const double left = i < rows ? 0 : width - column;
            const double top = first + pitch * static_cast<double>(i % rows);
            strip.add(Text(section.number, style::label).set(left, 18), top);
            strip.add(Text(section.title, style::coloured(style::note, colour::ink))
                          .set(left + 18, column - 40),
                      top);
            strip.add({top, pitch, [this, i, left](cairo_t* canvas, double at) {
                           const Text page(std::to_string(section_pages_[i]), style::value);
                           paint_strip(canvas, page.set(left, column, Align::right), at);
                           link(canvas, {sheet_.left() + left, at}, column, document_.sections[i]);
                       }});
            const double rule = top + pitch - 2;
            strip.add(piece_of(line_shape({left, rule}, {left + column, rule}, colour::rule, 0.4)));
        }
        return strip;
    }

    static void link(cairo_t* canvas, Point corner, double length, const Section& section) {
        const std::string attributes = fmt::format("dest='{}' rect=[{:.0f} {:.0f} {:.0f} 12]",
                                                   id_of(section), corner.x, corner.y, length);
        cairo_tag_begin(canvas, CAIRO_TAG_LINK, attributes.c_str());
        cairo_tag_end(canvas, CAIRO_TAG_LINK);
    }

    void set_section(Galley& galley, std::size_t index) {
        const Section& section = document_.sections[index];
        Strip title = Text(section.number, style::subject).set(0, 24);
        title.add(Text(section.title, style::section).set(24, width - 24), 0);
        title.add({0, 0, [id = id_of(section)](cairo_t* canvas, double top) {
                       const std::string place =
                           fmt::format("name='{}' x=0 y={:.0f}", id, top - 12);
                       cairo_tag_begin(canvas, CAIRO_TAG_DEST, place.c_str());
                       cairo_tag_end(canvas, CAIRO_TAG_DEST);
                   }});
        title.keep_with_next = true;
        title.placed = [this, index](int page) { section_pages_[index] = page; };
        const std::size_t first = galley.strips().size();
        galley.add(std::move(title), 26);
        for (const Block& block : section.blocks) {
            std::visit(galley, block);
        }
        for (std::size_t i = first; section.keep_whole && i + 1 < galley.strips().size(); ++i) {
            galley.strips()[i].keep_with_next = true;
        }
    }

    void paint_page(cairo_t* canvas, std::size_t index) const {
        const auto margin_line = [&](std::string_view left, std::string_view right, double top) {
            constexpr double half = width / 2 - 8;
            paint_strip(canvas, Text(left, style::small).at_most(1).set(0, half), top);
            paint_strip(canvas,
                        Text(right, style::small).at_most(1).set(width - half, half, Align::right),
                        top);
        };
        if (index > 0) {
            margin_line(document_.subject, document_.reference, Sheet::top - 30);
        }
        paint_strip(canvas, pages_[index], Sheet::top);
        margin_line("Report " + document_.id,
                    fmt::format("Page {} of {}", index + 1, pages_.size()),
                    sheet_.height - Sheet::bottom + 20);
    }

    void describe(cairo_surface_t* surface, UtcTime written) const {
        const auto set = [&](cairo_pdf_metadata_t key, std::string_view value) {
            if (!value.empty()) {
                cairo_pdf_surface_set_metadata(surface, key, printable(value).c_str());
            }
        };
        set(CAIRO_PDF_METADATA_TITLE, fmt::format("{}: {}", document_.title, document_.subject));
        set(CAIRO_PDF_METADATA_SUBJECT, "Report " + document_.id);
        set(CAIRO_PDF_METADATA_AUTHOR, document_.lab);
        set(CAIRO_PDF_METADATA_CREATOR, std::string(program_and_version()));
        set(CAIRO_PDF_METADATA_CREATE_DATE, to_iso8601(written));
    }

    void add_bookmarks(cairo_surface_t* surface) const {
        const auto add = [&](const std::string& title, const std::string& target) {
            cairo_pdf_surface_add_outline(surface, CAIRO_PDF_OUTLINE_ROOT, title.c_str(),
                                          target.c_str(), CAIRO_PDF_OUTLINE_FLAG_OPEN);
        };
        add("Summary", "page=1");
        for (const Section& section : document_.sections) {
            add(fmt::format("{} {}", section.number, section.title),
                fmt::format("dest='{}'", id_of(section)));
        }
    }

    const Document& document_;
    Sheet sheet_;
    std::vector<int> section_pages_;
    std::vector<Strip> pages_;
};

}  // namespace

std::string render_pdf(const Document& document, const ReportSettings& settings, UtcTime written) {
    return PdfBook(document, settings).write(written);
}

}  // namespace dw::doc
