#include "analyzer/report/sections/timeline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "analyzer/report/sections/charts.hpp"
#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

// Enough for the comprehensive error log's 255 entries, and the self-tests beside them.
constexpr std::size_t most_events = 300;
constexpr std::size_t most_incidents = 20;
constexpr std::size_t most_sessions = 20;

std::vector<std::uint32_t> indexes_below(std::size_t count) {
    std::vector<std::uint32_t> indexes(count);
    std::iota(indexes.begin(), indexes.end(), 0U);
    return indexes;
}

// The hours within which all of these events lie, as far as they have any.
std::string hour_range(const Chronology& chronology, const std::vector<std::uint32_t>& events) {
    std::optional<PowerOnHours> first;
    PowerOnHours last{};
    bool in_doubt = false;
    for (const std::uint32_t index : events) {
        const auto& candidates = chronology.events[index].hours.candidates;
        if (candidates && !candidates->empty()) {
            first = std::min(first.value_or(candidates->front()), candidates->front());
            last = std::max(last, candidates->back());
            in_doubt = in_doubt || candidates->size() > 1;
        }
    }
    if (!first || *first == last) {
        return first ? hours_text(last) : "";
    }
    return fmt::format("{}{} to {}", in_doubt ? "within " : "", hours_text(*first),
                       hours_text(last));
}

void add_incidents(Blocks& blocks, const Chronology& chronology) {
    const bool gathers = std::ranges::any_of(chronology.incidents, [](const Incident& incident) {
        return incident.errors.size() + incident.related.size() > 1;
    });
    if (!gathers && chronology.events.size() <= most_events) {
        return;
    }
    Table table{{{"No.", Column::Kind::number},
                 {"Incident", Column::Kind::prose},
                 {"Errors", Column::Kind::number},
                 {"Hours", Column::Kind::number}}};
    for (const std::uint32_t index : listed_incidents(chronology)) {
        const Incident& incident = chronology.incidents[index];
        std::string detail = fmt::format("Event{} {}.", incident.errors.size() > 1 ? "s" : "",
                                         event_numbers(incident.errors));
        if (incident.lba) {
            detail = fmt::format("Sector {}. {}", grouped(incident.lba->value), detail);
        }
        if (!incident.related.empty()) {
            append(detail,
                   fmt::format("Also named in event{} {}.", incident.related.size() > 1 ? "s" : "",
                               event_numbers(incident.related)));
        }
        table.rows.push_back({{{grouped(index + 1)},
                               {incident.description, detail},
                               {grouped(incident.errors.size())},
                               {hour_range(chronology, incident.errors)}}});
    }
    if (table.rows.empty()) {
        return;
    }
    const std::size_t total = chronology.incidents.size();
    std::string text = fmt::format(
        "One trouble can cause many errors, as when a computer tries the same sector again. Taken "
        "together in that way, the errors shown make {}.",
        counted(total, "incident"));
    append(text,
           total > most_incidents ? fmt::format("These are the {} largest.", most_incidents) : "");
    note_rows_left_out(table, total, "incident");
    drop_empty_columns(table);
    blocks.emplace_back(Heading{"Incidents"});
    blocks.emplace_back(Paragraph{text});
    blocks.emplace_back(std::move(table));
}

void add_sessions(Blocks& blocks, const Chronology& chronology) {
    const std::size_t total = chronology.sessions.size();
    if (total < 2) {
        return;
    }
    Table table{{{"No.", Column::Kind::number},
                 {"Events", Column::Kind::prose},
                 {"First uptime", Column::Kind::number},
                 {"Last uptime", Column::Kind::number},
                 {"Restart before it"}}};
    for (std::size_t i = total - std::min(total, most_sessions); i < total; ++i) {
        const Session& session = chronology.sessions[i];
        table.rows.push_back({{{grouped(i + 1)},
                               {event_numbers(session.events)},
                               {uptime_text(session.first)},
                               {uptime_text(session.last)},
                               {session.restart_shown ? "yes" : "not known"}}});
    }
    std::string text =
        "Each error also records the uptime: how long the drive had been on since it last "
        "started. Errors whose uptimes fit one unbroken run make a session, though a restart "
        "between them cannot be ruled out.";
    append(text, total > most_sessions ? fmt::format("These are the last {}.", most_sessions) : "");
    note_rows_left_out(table, total, "session");
    blocks.emplace_back(Heading{"Power sessions"});
    blocks.emplace_back(Paragraph{text});
    blocks.emplace_back(std::move(table));
}

std::string selection_text(const Material& material, std::size_t listed_count) {
    const ReportFormats& formats = material.settings.formats;
    const bool json = formats.contains(ReportFormat::json);
    std::string files = json ? "report.json" : "";
    append(files, formats.contains(ReportFormat::csv) ? "timeline.csv" : "", " and in ");
    return fmt::format(
        "There are {} events, too many to read, so this table lists {} of them: the first and "
        "last errors, the start of each incident above, the latest events of other kinds, and "
        "those that the findings cite first. The full list is in {}.",
        grouped(material.analysis.chronology.events.size()), listed_count,
        files.empty() ? "timeline.csv, which \"--format csv\" writes"
                      : files + ", in this report's folder");
}

}  // namespace

std::vector<std::uint32_t> listed_incidents(const Chronology& chronology) {
    std::vector<std::uint32_t> indexes = indexes_below(chronology.incidents.size());
    if (indexes.size() > most_incidents) {
        std::ranges::partial_sort(
            indexes, indexes.begin() + most_incidents, std::greater{}, [&](std::uint32_t index) {
                return std::pair(chronology.incidents[index].errors.size(), index);
            });
        indexes.resize(most_incidents);
        std::ranges::sort(indexes);
    }
    return indexes;
}

std::vector<std::uint32_t> listed_events(const Analysis& analysis) {
    const Chronology& chronology = analysis.chronology;
    if (chronology.events.size() <= most_events) {
        return indexes_below(chronology.events.size());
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
        if (gap.before_event) {
            chosen.insert(*gap.before_event);
        }
    }
    return {chosen.begin(), chosen.end()};
}

Blocks timeline_section(const Material& material, std::vector<Entry>& entries) {
    const Analysis& analysis = material.analysis;
    const Chronology& chronology = analysis.chronology;
    if (chronology.events.empty()) {
        Blocks blocks{Paragraph{
            tally_errors(analysis).known
                ? "The logs that could be read hold no entries, so there is nothing to put in "
                  "order."
                : "There is no timeline. No error log could be read, so this does not mean that "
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
    add_incidents(blocks, chronology);

    const std::vector<std::uint32_t> events = listed_events(analysis);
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
