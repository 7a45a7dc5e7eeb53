#include "analyzer/report/sections/groups.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

using EventList = std::vector<std::uint32_t>;

// The hours within which all of these events lie, as far as they have any.
std::string hour_range(const Chronology& chronology, const EventList& events) {
    std::set<std::vector<PowerOnHours>> readings;
    for (const std::uint32_t index : events) {
        if (const Event& event = chronology.events[index]; is_placed(event)) {
            readings.insert(*event.hours.candidates);
        }
    }
    if (readings.size() < 2) {
        return readings.empty() ? "" : candidates_text(*readings.begin());
    }
    PowerOnHours last{};
    bool in_doubt = false;
    for (const std::vector<PowerOnHours>& candidates : readings) {
        last = std::max(last, candidates.back());
        in_doubt = in_doubt || candidates.size() > 1;
    }
    return fmt::format("{}{} to {}", in_doubt ? "within " : "",
                       hours_text(readings.begin()->front()), hours_text(last));
}

void add_titled_table(Blocks& blocks, const char* title, const std::string& text, Table table) {
    drop_empty_columns(table);
    blocks.emplace_back(Heading{title});
    blocks.emplace_back(Paragraph{text});
    blocks.emplace_back(std::move(table));
}

std::string events_named(const EventList& events) {
    return fmt::format("event{} {}", events.size() > 1 ? "s" : "", numbers_text(events));
}

bool gathers(const Chronology& chronology, const Incident& incident) {
    return incident.errors.size() + incident.related.size() > 1 &&
           chronology.events[incident.errors.front()].implausible.empty();
}

Row incident_row(const Chronology& chronology, std::uint32_t index) {
    const Incident& incident = chronology.incidents[index];
    std::string detail =
        incident.lba ? fmt::format("Sector {}.", grouped(incident.lba->value)) : "";
    append(detail, sentence(events_named(incident.errors)));
    if (!incident.related.empty()) {
        append(detail, fmt::format("Also named in {}.", events_named(incident.related)));
    }
    return {{{grouped(index + 1)},
             {incident.description, detail},
             {grouped(incident.errors.size())},
             {hour_range(chronology, incident.errors)}}};
}

// How sharply two neighbouring errors are parted, in hours: by a quiet day or more, by a restart
// or by a change of kind. 0 if they are not.
std::int64_t parting_of(const Event& before, const Event& after) {
    constexpr std::int64_t day = 24;
    const auto& from = before.hours.candidates;
    const auto& to = after.hours.candidates;
    const bool placed = from && to && !from->empty() && !to->empty();
    const std::int64_t quiet = placed ? (to->back() - from->back()).count() : 0;
    return (quiet >= day ? quiet : 0) + (before.session != after.session ? day : 0) +
           (before.error_class != after.error_class ? day : 0);
}

std::vector<EventList> periods_of(const std::vector<Event>& events) {
    constexpr std::size_t most_periods = 12;
    EventList errors;
    std::vector<std::pair<std::int64_t, std::size_t>> partings;
    for (std::uint32_t i = 0; i < events.size(); ++i) {
        if (events[i].kind == EventKind::error) {
            const std::int64_t parting =
                errors.empty() ? 0 : parting_of(events[errors.back()], events[i]);
            if (parting > 0) {
                partings.emplace_back(parting, errors.size());
            }
            errors.push_back(i);
        }
    }
    std::ranges::sort(partings, std::greater{});
    std::set<std::size_t> starts{0};
    for (std::size_t i = 0; i < std::min(partings.size(), most_periods - 1); ++i) {
        starts.insert(partings[i].second);
    }
    std::vector<EventList> periods;
    for (std::size_t i = 0; i < errors.size(); ++i) {
        (starts.contains(i) ? periods.emplace_back() : periods.back()).push_back(errors[i]);
    }
    return periods;
}

Row period_row(const Chronology& chronology, const EventList& period) {
    std::map<std::string_view, std::uint64_t> kinds;
    std::set<Lba> sectors;
    for (const std::uint32_t index : period) {
        const Event& event = chronology.events[index];
        ++kinds[event.description];
        if (event.lba && event.implausible.empty()) {
            sectors.insert(*event.lba);
        }
    }
    const auto most =
        std::ranges::max_element(kinds, {}, [](const auto& kind) { return kind.second; });
    Cell what{std::string(most->first)};
    if (most->second < period.size()) {
        what.text += fmt::format(" ({}), and {}", grouped(most->second),
                                 counted(period.size() - most->second, "other"));
    }
    if (sectors.size() > 1) {
        what.detail =
            fmt::format("{} different sectors, from {} to {}.", grouped(sectors.size()),
                        grouped(sectors.begin()->value), grouped(sectors.rbegin()->value));
    } else if (!sectors.empty()) {
        what.detail = fmt::format("Sector {}.", grouped(sectors.begin()->value));
    }
    return {{{grouped(period.front() + 1) +
              (period.size() > 1 ? " to " + grouped(period.back() + 1) : "")},
             what,
             {grouped(period.size())},
             {hour_range(chronology, period)}}};
}

}  // namespace

std::vector<std::uint32_t> listed_incidents(const Chronology& chronology) {
    constexpr std::size_t most_in_full = 20;
    constexpr std::size_t most_of_many = 10;
    const std::vector<Incident>& incidents = chronology.incidents;
    std::vector<std::uint32_t> indexes(incidents.size());
    std::iota(indexes.begin(), indexes.end(), 0U);
    const auto gathered = [&](std::uint32_t index) {
        return gathers(chronology, incidents[index]);
    };
    if (indexes.size() <= most_in_full && std::ranges::any_of(indexes, gathered)) {
        return indexes;
    }
    std::erase_if(indexes, std::not_fn(gathered));
    std::ranges::sort(indexes, std::greater{}, [&](std::uint32_t index) {
        return std::tuple(incidents[index].errors.size(), incidents[index].related.size(), index);
    });
    indexes.resize(std::min(indexes.size(), most_of_many));
    std::ranges::sort(indexes);
    return indexes;
}

void add_incidents(Blocks& blocks, const Chronology& chronology) {
    Table table{{{"No.", Column::Kind::number},
                 {"Incident", Column::Kind::prose},
                 {"Errors", Column::Kind::number},
                 {"Hours", Column::Kind::number}}};
    for (const std::uint32_t index : listed_incidents(chronology)) {
        table.rows.push_back(incident_row(chronology, index));
    }
    if (table.rows.empty()) {
        return;
    }
    const std::size_t total = chronology.incidents.size();
    std::string text = fmt::format(
        "One trouble can cause many errors, as when a computer tries the same thing again. Taken "
        "together in that way, the errors shown make {}.",
        counted(total, "incident"));
    append(text, total > table.rows.size() ? "The table gives the largest." : "");
    note_rows_left_out(table, total, "incident");
    add_titled_table(blocks, "Incidents", text, std::move(table));
}

void add_periods(Blocks& blocks, const Chronology& chronology) {
    Table table{{{"Events"},
                 {"What happened", Column::Kind::prose},
                 {"Errors", Column::Kind::number},
                 {"Hours", Column::Kind::number}}};
    for (const EventList& period : periods_of(chronology.events)) {
        table.rows.push_back(period_row(chronology, period));
    }
    if (!table.rows.empty()) {
        add_titled_table(blocks, "All the errors, in outline",
                         "Every error shown is counted in one of these stretches. They are parted "
                         "at a few places only: the longest quiet spells first, then changes of "
                         "session or of kind.",
                         std::move(table));
    }
}

void add_sessions(Blocks& blocks, const Chronology& chronology) {
    constexpr std::size_t most_sessions = 20;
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
                               {numbers_text(session.events)},
                               {uptime_text(session.first)},
                               {uptime_text(session.last)},
                               {session.restart_shown ? "yes" : "not known"}}});
    }
    std::string text =
        "Each error also records the uptime: how long the drive had been on since it last "
        "started. Errors whose uptimes fit one unbroken run make a session, though a restart "
        "between them cannot be ruled out. Uptime begins again at 0 after 49.7 days.";
    append(text, total > most_sessions ? fmt::format("These are the last {}.", most_sessions) : "");
    note_rows_left_out(table, total, "session");
    add_titled_table(blocks, "Power sessions", text, std::move(table));
}

}  // namespace dw::doc
