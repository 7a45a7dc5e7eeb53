#pragma once

// What a report says, with no layout. The text, HTML and PDF renderers add no statement about
// the drive, so they cannot disagree. Strings are raw: each renderer makes them inert in its own
// way.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "formats/base/bytes.hpp"

namespace dw::doc {

// Chooses a colour and a shape. The words beside it always say the same.
enum class Tone : std::uint8_t { plain, alarm, doubt, good, neutral };

struct Paragraph {
    std::string text;
    std::string lead;  // set in bold before the text
    std::string link;  // the id of the section or card that says more
};

struct Note {  // small print
    std::string text;
};

struct Heading {
    std::string text;
};

struct Bullets {
    std::vector<Paragraph> items;
};

struct Field {
    std::string label;
    std::string value;
    bool code = false;  // to be compared character by character
};

struct Fields {
    std::vector<Field> rows;
};

// "Label: value; Label: value", for where a row for each would run to many pages.
[[nodiscard]] inline std::string run_in(const Fields& fields, std::string_view separator) {
    std::string text;
    for (const Field& field : fields.rows) {
        text.append(text.empty() ? "" : separator)
            .append(field.label)
            .append(": ")
            .append(field.value);
    }
    return text;
}

struct Column {
    enum class Kind : std::uint8_t { text, number, code, prose };  // prose wraps first
    std::string_view title;
    Kind kind = Kind::text;
    bool code_detail = false;  // a detail of one word is a hash, or bytes
};

[[nodiscard]] inline bool is_code(const Column& column, std::string_view detail_line) {
    return column.code_detail && detail_line.find(' ') == std::string_view::npos;
}

struct Cell {
    std::string text;
    std::string detail;  // in small print below; may hold several lines
};

struct Row {
    std::vector<Cell> cells;
    std::string across;  // in place of cells: a sentence over the whole width
    Tone tone = Tone::plain;
    std::string_view group;            // what a reader can filter the timeline by
    std::optional<std::size_t> entry;  // index into Document::entries
};

struct Table {
    std::vector<Column> columns;
    std::vector<Row> rows;
};

// Named lanes along one axis. Positions run from 0 to 1.
struct Chart {
    struct Mark {
        double at = 0;
        std::uint64_t count = 1;
    };
    struct Span {
        double from = 0;
        double to = 0;
    };
    struct Lane {
        std::string_view name;
        Tone tone = Tone::plain;
        std::vector<Mark> marks;  // ascending
        std::vector<Span> spans;  // alone, stretches in doubt; with marks, ties of alternatives
    };
    struct Tick {
        double at = 0;
        std::string label;
    };
    std::string name;  // "Figure 1"
    std::string caption;
    std::string axis;
    std::vector<Tick> ticks;
    std::vector<Tick> flags;  // moments marked across every lane, ascending
    std::vector<Lane> lanes;
};

// The findings of one rule.
struct Card {
    struct Statement {
        std::string text;
        std::string basis;
        std::optional<std::uint32_t> event;  // the first that it cites, as the timeline numbers it
    };
    std::string id;
    std::string title;
    std::string tag;
    Tone tone = Tone::neutral;
    std::vector<Statement> statements;
    Fields fields;
};

struct Shell {  // commands to type
    std::vector<std::string> lines;
};

struct Blanks {  // lines to fill in by hand
    std::vector<Field> rows;
};

// Where paper lists Document::entries. A screen opens them from the timeline instead.
struct EntryList {};

using Block = std::variant<Paragraph, Note, Heading, Bullets, Fields, Table, Chart, Card, Shell,
                           Blanks, EntryList>;

// The bytes of one log entry, and what each run of them means.
struct ByteListing {
    struct Run {
        std::size_t offset = 0;  // in the log
        Bytes bytes;
        std::string group;  // the part of the entry that it lies in
        std::string name;
        std::string value;
        Tone tone = Tone::plain;
    };
    std::string source;
    std::vector<Run> runs;  // ascending
};

// All that is known of one event.
struct Entry {
    std::uint32_t event = 0;  // as the timeline numbers it
    std::string title;
    Fields fields;
    Table commands;
    std::vector<ByteListing> listings;
    bool adds_to_row = true;  // paper leaves out an entry whose row says it all
};

struct Section {
    std::string number;  // "6", or "A" for an appendix
    std::string_view title;
    std::vector<Block> blocks;
    bool keep_whole = false;  // on one page, where it fits
};

struct Answer {
    std::string_view question;
    std::vector<Paragraph> paragraphs;  // set after the bullets
    Bullets bullets;
};

struct Document {
    std::string_view title;
    std::string lab;
    std::string subject;  // the drive
    std::string id;
    std::string reference;  // case and item, for the head of each page
    Fields particulars;
    std::string_view introduction;
    std::vector<Answer> answers;
    std::vector<Section> sections;
    std::vector<Entry> entries;
};

[[nodiscard]] inline std::string id_of(const Section& section) {
    return "section-" + section.number;
}

}  // namespace dw::doc
