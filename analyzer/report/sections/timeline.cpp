#include "analyzer/report/sections/timeline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "analyzer/report/sections/charts.hpp"
#include "analyzer/report/sections/groups.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

// Enough for the comprehensive error log's 255 entries, and the self-tests beside them.
constexpr std::size_t most_events = 300;

std::string selection_text(const Material& material, std::size_t listed_count) {
    const ReportFormats& formats = material.settings.formats;
    const bool json = formats.contains(ReportFormat::json);
    std::string files = json ? "report.json" : "";
    append(files, formats.contains(ReportFormat::csv) ? "timeline.csv" : "", " and in ");
    return fmt::format(
        "There are {} events, too many to read, so this table lists {} of them: mainly the first "
        "and last errors, the start of each large incident, the latest events of other kinds, and "
        "the first that each finding cites. The full list is in {}.",
        grouped(material.analysis.chronology.events.size()), listed_count,
        files.empty() ? "timeline.csv, which \"--format csv\" writes"
                      : files + ", in this report's folder");
}

// The events that a report lists, ascending: all of them, unless nobody could read so many.
std::vector<std::uint32_t> listed_events(const Analysis& analysis) {
    const Chronology& chronology = analysis.chronology;
    if (chronology.events.size() <= most_events) {
        std::vector<std::uint32_t> all(chronology.events.size());
        std::iota(all.begin(), all.end(), 0U);
        return all;
    }
    std::vector<std::uint32_t> errors;
    std::vector<std::uint32_t> others;
    for (std::uint32_t i = 0; i < chronology.events.size(); ++i) {
        (chronology.events[i].kind == EventKind::error ? errors : others).push_back(i);
    }
    std::set<std::uint32_t> chosen;
    const auto choose = [&](auto first, auto end, std::ptrdiff_t most) {
        chosen.insert(first, first + std::min(most, end - first));
    };
    choose(errors.begin(), errors.end(), 3);
    choose(errors.rbegin(), errors.rend(), 10);
    choose(others.rbegin(), others.rend(), errors.size() > most_events ? 30 : 200);
    for (const std::uint32_t index : listed_incidents(chronology)) {
        const Incident& incident = chronology.incidents[index];
        choose(incident.errors.begin(), incident.errors.end(), 1);
    }
    for (const Finding& finding : analysis.findings) {
        if (chosen.size() < most_events) {
            const auto first = std::ranges::min_element(finding.events);
            choose(first, finding.events.end(), 1);
        }
    }
    for (const Gap& gap : chronology.gaps) {
        if (gap.before_event && chosen.size() < most_events) {
            chosen.insert(*gap.before_event);
        }
    }
    // To say that one event is left out takes as much room as to list it.
    std::vector<std::uint32_t> events;
    for (const std::uint32_t index : chosen) {
        if (!events.empty() && events.back() + 2 == index) {
            events.push_back(index - 1);
        }
        events.push_back(index);
    }
    return events;
}

}  // namespace

Blocks timeline_section(const Material& material, std::vector<Entry>& entries) {
    const Analysis& analysis = material.analysis;
    const Chronology& chronology = analysis.chronology;
    if (chronology.events.empty()) {
        const ErrorTally tally = tally_errors(analysis);
        Blocks blocks{Paragraph{
            tally.known() || tally.only_empty_log
                ? "The logs that could be read hold no entries, so there is nothing to put in "
                  "order."
                : "There is no timeline. No error log could be used, so this does not mean that "
                  "there were no errors."}};
        for (const Gap& gap : chronology.gaps) {
            blocks.emplace_back(Paragraph{gap.description});
        }
        return blocks;
    }
    Blocks blocks;
    for (Chart& chart : charts_of(analysis)) {
        blocks.emplace_back(std::move(chart));
    }
    if (blocks.empty()) {
        blocks.emplace_back(
            Paragraph{"There is no picture, as no event has a usable hour or place on the drive."});
    }
    const std::vector<std::uint32_t> events = listed_events(analysis);
    if (events.size() < chronology.events.size()) {
        add_periods(blocks, chronology);
    }
    add_incidents(blocks, chronology);
    blocks.emplace_back(Heading{"Events, oldest first"});
    if (events.size() < chronology.events.size()) {
        blocks.emplace_back(Paragraph{selection_text(material, events.size())});
    }
    blocks.emplace_back(timeline_table(analysis, events));
    blocks.emplace_back(timeline_key(analysis, events));
    for (const std::uint32_t index : events) {
        entries.push_back(entry_of(analysis, index));
    }
    add_sessions(blocks, chronology);
    return blocks;
}

}  // namespace dw::doc
