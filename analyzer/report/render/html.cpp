#include "analyzer/report/render/html.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "analyzer/report/escape.hpp"
#include "analyzer/report/render/svg.hpp"
#include "formats/base/text.hpp"
#include "page_assets.hpp"

namespace dw::doc {
namespace {

std::string_view css_class(Tone tone) {
    constexpr std::array names{"plain", "alarm", "doubt", "good", "neutral"};
    return names.at(static_cast<std::size_t>(tone));
}

std::string_view css_class(Column::Kind kind) {
    constexpr std::array names{"text", "number", "code", "prose"};
    return names.at(static_cast<std::size_t>(kind));
}

class HtmlPage {
public:
    explicit HtmlPage(const Document& document) : document_(document) {}

    std::string write(ByteSpan logo) {
        write_head();
        write_front(logo);
        for (const Section& section : document_.sections) {
            put("<section id=\"{}\">\n<h2><span>{}</span> {}</h2>\n", id_of(section),
                section.number, section.title);
            for (const Block& block : section.blocks) {
                std::visit(*this, block);
            }
            put("</section>\n");
        }
        put("<footer>End of report {}</footer>\n</main>\n", document_.id);
        html_.append("<script>").append(page_script).append("</script>\n</body>\n</html>\n");
        return std::move(html_);
    }

    void operator()(const Paragraph& paragraph) { write_paragraph("p", paragraph); }
    void operator()(const Note& note) { put("<p class=\"note\">{}</p>\n", note.text); }
    void operator()(const Heading& heading) { put("<h3>{}</h3>\n", heading.text); }
    void operator()(const Fields& fields) { write_fields("fields", fields.rows); }
    void operator()(const Blanks& blanks) { write_fields("fields blanks", blanks.rows); }

    void operator()(const Bullets& bullets) {
        if (!bullets.items.empty()) {
            put("<ul>\n");
            for (const Paragraph& item : bullets.items) {
                write_paragraph("li", item);
            }
            put("</ul>\n");
        }
    }

    void operator()(const Table& table) {
        const bool timeline =
            std::ranges::any_of(table.rows, [](const Row& row) { return row.entry.has_value(); });
        if (timeline) {
            write_filter(table);
        }
        put("<div class=\"wide\"><table class=\"{}\">\n<thead><tr>", timeline ? "timeline" : "");
        for (const Column& column : table.columns) {
            put(R"(<th scope="col" class="{}">{}</th>)", css_class(column.kind), column.title);
        }
        put("</tr></thead>\n");
        for (const Row& row : table.rows) {
            write_row(table, row);
        }
        put("</table></div>\n");
    }

    void operator()(const Chart& chart) {
        html_.append("<figure><div class=\"wide\">").append(svg_of(chart));
        put("</div>\n<figcaption><b>{}.</b> {}</figcaption></figure>\n", chart.name, chart.caption);
    }

    void operator()(const Card& card) {
        put("<article id=\"{}\" class=\"{}\">\n<h3>{}</h3>\n<p class=\"tag\">{}</p>\n", card.id,
            css_class(card.tone), card.title, card.tag);
        for (const Card::Statement& statement : card.statements) {
            put("<p>{}<small>{}", statement.text, statement.basis);
            if (std::ranges::count(document_.entries, statement.event, &Entry::event) > 0) {
                put(" <a href=\"#event-{}\">Go to the timeline</a>",
                    std::to_string(statement.event.value_or(0)));
            }
            put("</small></p>\n");
        }
        (*this)(card.fields);
        put("</article>\n");
    }

    void operator()(const Shell& shell) {
        put("<pre>");
        for (const std::string& line : shell.lines) {
            put("{}\n", line);
        }
        put("</pre>\n");
    }

    void operator()(EntryList /*here*/) {
        put("<p>On this page each entry opens from its row of the "
            "<a href=\"#filter-place\">timeline</a>.</p>\n");
    }

private:
    // The markup is ours, and every value is escaped on its way in.
    template <typename... Values>
    void put(std::string_view markup, const Values&... values) {
        html_ += fmt::format(fmt::runtime(markup), html_escaped(values)...);
    }

    // The policy forbids every request, and every script but ours.
    void write_head() {
        put("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
            "img-src data:; style-src 'unsafe-inline'; script-src '{}'; base-uri 'none'; "
            "form-action 'none'\">\n"
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
            "<link rel=\"icon\" href=\"data:,\">\n<title>{}: report {}</title>\n<style>\n",
            policy_source(page_script), document_.subject, document_.id);
        html_ += page_style;
        put("@page {{ @bottom-left {{ content: \"Report {}\"; }} }}\n</style>\n</head>\n<body>\n",
            document_.id);
    }

    void write_front(ByteSpan logo) {
        put("<main>\n<header id=\"summary\">\n<div class=\"lab\"><bdi>{}</bdi>", document_.lab);
        if (!logo.empty()) {
            put(R"(<img alt="" src="data:image/png;base64,{}">)", base64(logo));
        }
        put("</div>\n<h1>{}</h1>\n<p class=\"subject\">{}</p>\n", document_.title,
            document_.subject);
        write_fields("particulars", document_.particulars.rows);
        put("<p>{}</p>\n", document_.introduction);
        for (const Answer& answer : document_.answers) {
            put("<div class=\"answer\"><h2>{}</h2><div>\n", answer.question);
            (*this)(answer.bullets);
            for (const Paragraph& paragraph : answer.paragraphs) {
                (*this)(paragraph);
            }
            put("</div></div>\n");
        }
        put("</header>\n<nav aria-label=\"Contents\">\n<a href=\"#summary\"><span></span> "
            "Summary</a>\n");
        for (const Section& section : document_.sections) {
            put("<a href=\"#{}\"><span>{}</span> {}</a>\n", id_of(section), section.number,
                section.title);
        }
        put("</nav>\n");
    }

    void write_paragraph(std::string_view element, const Paragraph& paragraph) {
        put("<{}>", element);
        if (!paragraph.link.empty()) {
            put("<a href=\"#{}\"><b>{}</b></a> ", paragraph.link, paragraph.lead);
        } else if (!paragraph.lead.empty()) {
            put("<b>{}</b> ", paragraph.lead);
        }
        put("{}</{}>\n", paragraph.text, element);
    }

    void write_fields(std::string_view kind, const std::vector<Field>& fields) {
        put("<dl class=\"{}\">\n", kind);
        for (const Field& field : fields) {
            put(field.code ? "<div><dt>{}</dt><dd><code>{}</code></dd></div>\n"
                           : "<div><dt>{}</dt><dd><bdi>{}</bdi></dd></div>\n",
                field.label, field.value);
        }
        put("</dl>\n");
    }

    void write_filter(const Table& table) {
        std::set<std::string_view> groups;
        for (const Row& row : table.rows) {
            if (row.entry) {
                groups.insert(row.group);
            }
        }
        put("<div id=\"filter-place\"><div id=\"filter\" hidden>\n<input type=\"search\" "
            "aria-label=\"Filter the timeline\" placeholder=\"Filter by word, sector or date\">\n"
            "<select aria-label=\"Kind of event\"><option value=\"\">Every kind</option>");
        for (const std::string_view group : groups) {
            put("<option>{}</option>", group);
        }
        put("</select>\n<output></output>\n</div></div>\n");
    }

    void write_row(const Table& table, const Row& row) {
        const std::string span = std::to_string(table.columns.size());
        const Entry* const entry = row.entry ? &document_.entries.at(*row.entry) : nullptr;
        put("<tbody class=\"{}\"", css_class(row.tone));
        if (entry != nullptr) {
            put(R"( id="event-{}" data-group="{}")", std::to_string(entry->event), row.group);
        }
        put("><tr>");
        if (row.cells.empty()) {
            put(R"(<td class="across" colspan="{}">{}</td>)", span, row.across);
        }
        for (std::size_t i = 0; i < row.cells.size(); ++i) {
            put("<td class=\"{}\">{}", css_class(table.columns[i].kind), row.cells[i].text);
            for (const std::string_view line : split(row.cells[i].detail, '\n')) {
                if (!line.empty()) {
                    put(is_code(table.columns[i], line) ? " <small><code>{}</code></small>"
                                                        : " <small>{}</small>",
                        line);
                }
            }
            put("</td>");
        }
        put("</tr>");
        if (entry != nullptr) {
            put(R"(<tr><td class="entry" colspan="{}">)", span);
            write_entry(*entry);
            put("</td></tr>");
        }
        put("</tbody>\n");
    }

    void write_entry(const Entry& entry) {
        std::vector<std::string> parts{"Details"};
        if (!entry.commands.rows.empty()) {
            parts.emplace_back("commands");
        }
        if (!entry.listings.empty()) {
            parts.emplace_back("bytes");
        }
        put("<details><summary>{}</summary><div>\n", listed(parts));
        write_fields("run-in", entry.fields.rows);
        if (!entry.commands.rows.empty()) {
            (*this)(entry.commands);
        }
        for (const ByteListing& listing : entry.listings) {
            write_listing(listing, &listing == entry.listings.data());
        }
        put("</div></details>");
    }

    void write_listing(const ByteListing& listing, bool open) {
        put("<details class=\"bytes\"{}><summary>{}</summary>\n", open ? " open" : "",
            listing.source);
        const ByteListing::Run* previous = nullptr;
        for (const ByteListing::Run& run : listing.runs) {
            if (previous == nullptr || previous->group != run.group) {
                html_ += previous == nullptr ? "" : "</div>\n";
                put("<h4>From byte {}{}{}</h4><div>", std::to_string(run.offset),
                    run.group.empty() ? "" : ": ", run.group);
            }
            put(R"(<span class="{}" title="byte {}"><code>{}</code><b>{}</b>{}</span>)",
                css_class(run.tone), std::to_string(run.offset), spaced_hex(run.bytes), run.name,
                run.value);
            previous = &run;
        }
        put("</div></details>\n");
    }

    const Document& document_;
    std::string html_;
};

}  // namespace

std::string render_html(const Document& document, ByteSpan logo) {
    return HtmlPage(document).write(logo);
}

}  // namespace dw::doc
