#include "analyzer/report/render/text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

std::string with_lead(const Paragraph& paragraph) {
    return paragraph.lead.empty() ? paragraph.text : paragraph.lead + " " + paragraph.text;
}

void write_underlined(TextPage& page, std::string_view text, char rule) {
    page.wrapped(0, text);
    page.line(std::string(TextPage::width, rule));
}

class TextBlocks {
public:
    TextBlocks(TextPage& page, const Document& document) : page_(page), document_(document) {}

    void operator()(const Paragraph& paragraph) { page_.wrapped(margin, with_lead(paragraph)); }
    void operator()(const Note& note) { page_.wrapped(margin, note.text); }
    void operator()(const Fields& fields) { page_.fields(fields); }
    void operator()(const Table& table) { page_.table(table); }

    void operator()(const Heading& heading) { write_heading(heading.text); }

    void operator()(const Bullets& bullets) {
        for (const Paragraph& item : bullets.items) {
            page_.wrapped("  * ", with_lead(item));
            page_.skip();
        }
    }

    void operator()(const Chart& chart) {
        page_.chart(chart);
        page_.skip();
        page_.wrapped(margin, chart.name + ". " + chart.caption);
    }

    void operator()(const Card& card) {
        write_heading(card.title);
        page_.wrapped(margin, "[" + card.tag + "]");
        for (const Card::Statement& statement : card.statements) {
            page_.skip();
            page_.wrapped(margin, statement.text);
            if (!statement.basis.empty()) {
                page_.wrapped(inset, statement.basis);
            }
        }
        page_.skip();
        page_.fields(card.fields);
    }

    // A command is never wrapped: it must survive being pasted.
    void operator()(const Shell& shell) {
        for (const std::string& command : shell.lines) {
            page_.line("      " + printable(command));
        }
    }

    void operator()(const Blanks& blanks) {
        for (const Field& blank : blanks.rows) {
            page_.wrapped(fmt::format("  {:<12}", blank.label),
                          blank.value.empty() ? std::string(48, '_') : blank.value);
            page_.skip();
        }
    }

    void operator()(EntryList /*here*/) {
        for (const Entry& entry : document_.entries) {
            if (!entry.adds_to_row) {
                continue;
            }
            write_heading(entry.title);
            page_.wrapped(margin, run_in(entry.fields, "; "));
            page_.skip();
            if (!entry.commands.rows.empty()) {
                page_.table(entry.commands);
                page_.skip();
            }
        }
    }

private:
    void write_heading(const std::string& text) {
        page_.wrapped(margin, text);
        page_.line(
            std::string(margin, ' ').append(std::min(text.size(), TextPage::width - margin), '~'));
    }

    static constexpr std::size_t margin = TextPage::margin;
    static constexpr std::size_t inset = 4;
    TextPage& page_;
    const Document& document_;
};

void write_front(TextPage& page, const Document& document) {
    if (!document.lab.empty()) {
        page.wrapped(0, document.lab);
    }
    page.line(std::string(TextPage::width, '='));
    page.wrapped(0, document.title);
    write_underlined(page, document.subject, '=');
    page.skip();
    page.fields(document.particulars);
    page.skip();
    page.wrapped(TextPage::margin, document.introduction);
    for (const Answer& answer : document.answers) {
        write_answer(page, answer);
    }
    page.skip();
    page.line("Contents");
    for (const Section& section : document.sections) {
        page.line(fmt::format("  {:>2}  {}", section.number, section.title));
    }
}

}  // namespace

void write_answer(TextPage& page, const Answer& answer) {
    page.skip();
    page.line(answer.question);
    for (const Paragraph& item : answer.bullets.items) {
        page.wrapped("  * ", with_lead(item));
    }
    for (const Paragraph& paragraph : answer.paragraphs) {
        page.wrapped(TextPage::margin, with_lead(paragraph));
    }
}

std::string render_text(const Document& document) {
    TextPage page;
    write_front(page, document);
    for (const Section& section : document.sections) {
        page.skip();
        page.line("");
        write_underlined(page, fmt::format("{}  {}", section.number, section.title), '=');
        for (const Block& block : section.blocks) {
            page.skip();
            std::visit(TextBlocks(page, document), block);
        }
    }
    page.skip();
    page.line("End of report " + document.id);
    return page.finish();
}

}  // namespace dw::doc
