#include <fmt/core.h>

#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

void add_clock(Blocks& blocks, const Clock& clock) {
    std::string text = clock.reason;
    if (clock.at_least) {
        append(text, fmt::format("Latest dates are worked out from {} hours, the lowest reading "
                                 "that the logs allow.",
                                 hours_text(*clock.at_least)));
    }
    blocks.emplace_back(Paragraph{text});
    if (clock.readings.empty()) {
        return;
    }
    Table table{{{"Where the drive counts its hours", Column::Kind::prose},
                 {"Stored value", Column::Kind::number},
                 {"As hours", Column::Kind::number},
                 {"Source"}}};
    for (const Clock::Reading& reading : clock.readings) {
        const bool used = clock.hours && reading.name == clock.chosen;
        table.rows.push_back(
            {{{capitalised(reading.name) + (used ? " (used)" : ""), sentence(reading.remark)},
              {grouped(reading.raw)},
              {reading.hours ? hours_text(*reading.hours) : "not plausible"},
              {to_string(reading.source)}}});
    }
    blocks.emplace_back(std::move(table));
}

void add_counters_and_state(Blocks& blocks, const AcquisitionAnalysis& acquisition) {
    if (!acquisition.counters.empty()) {
        Table table{{{"Lifetime counter", Column::Kind::prose},
                     {"Value", Column::Kind::number},
                     {"Source"}}};
        for (const Counter& counter : acquisition.counters) {
            table.rows.push_back({{{std::string(counter.label)},
                                   {grouped(counter.value)},
                                   {to_string(counter.source)}}});
        }
        blocks.emplace_back(std::move(table));
    }
    if (!acquisition.state.empty()) {
        Table table{{{"State when read", Column::Kind::prose}, {"Value"}}};
        for (const Fact& fact : acquisition.state) {
            table.rows.push_back({{{std::string(fact.label)}, {to_string(fact.value)}}});
        }
        blocks.emplace_back(std::move(table));
    }
}

std::string difference_text(const Comparison::Change& change) {
    if (change.after == change.before) {
        return "none";
    }
    return change.rose() ? "+" + grouped(change.after - change.before)
                         : "fell by " + grouped(change.before - change.after);
}

void add_comparison(Blocks& blocks, const Comparison& comparison) {
    blocks.emplace_back(Heading{
        fmt::format("From acquisition #{} to #{}", comparison.from + 1, comparison.to + 1)});
    blocks.emplace_back(Paragraph{comparison.conclusion});
    if (comparison.changes.empty()) {
        return;
    }
    Table table{{{"Counter", Column::Kind::prose},
                 {"Before", Column::Kind::number},
                 {"After", Column::Kind::number},
                 {"Change", Column::Kind::number}}};
    for (const Comparison::Change& change : comparison.changes) {
        table.rows.push_back({.cells = {{std::string(change.label)},
                                        {grouped(change.before)},
                                        {grouped(change.after)},
                                        {difference_text(change)}},
                              .tone = change.after < change.before ? Tone::alarm : Tone::plain});
    }
    blocks.emplace_back(std::move(table));
}

}  // namespace

Blocks condition_section(const Analysis& analysis) {
    Blocks blocks;
    for (const Comparison& comparison : analysis.comparisons) {
        add_comparison(blocks, comparison);
    }
    for (std::size_t i = 0; i < analysis.acquisitions.size(); ++i) {
        add_acquisition_heading(blocks, analysis, i);
        add_clock(blocks, analysis.acquisitions[i].clock);
        add_counters_and_state(blocks, analysis.acquisitions[i]);
    }
    return blocks;
}

}  // namespace dw::doc
