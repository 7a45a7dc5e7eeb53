#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/sections/timeline.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

bool order_in_doubt(const Event& event, std::uint32_t index) {
    return index > 0 && !event.after_previous;
}

Cell derived_hour(const EventHours& hours) {
    Cell cell{.detail = std::string(remark_on(hours.reading).word)};
    if (hours.candidates && !hours.candidates->empty()) {
        cell.text = hours_text(hours.candidates->front());
        if (hours.candidates->size() > 1) {
            cell.detail.clear();
            for (std::size_t i = 1; i < hours.candidates->size(); ++i) {
                append(cell.detail, "or " + hours_text((*hours.candidates)[i]), "\n");
            }
        }
    } else if (hours.between) {
        cell.text = hours_text(hours.between->least);
        cell.detail = hours.between->most > hours.between->least
                          ? "to " + hours_text(hours.between->most)
                          : "";
    } else if (hours.recorded) {
        cell.text = "unknown";
    }
    return cell;
}

Cell date_bounds(const Calendar& calendar) {
    Cell cell;
    if (calendar.latest) {
        cell.text = table_time(*calendar.latest) + (calendar.latest_from_anchor ? "*" : "");
    }
    if (calendar.earliest) {
        cell.detail = fmt::format("from {}{}", table_time(*calendar.earliest),
                                  calendar.earliest_from_anchor ? "*" : "");
    }
    return cell;
}

bool follows_restart(const Chronology& chronology, std::uint32_t index) {
    const std::optional<std::uint32_t>& session = chronology.events[index].session;
    return session && chronology.sessions.at(*session).restart_shown &&
           chronology.sessions[*session].events.front() == index;
}

std::string event_detail(const Chronology& chronology, std::uint32_t index) {
    const Event& event = chronology.events[index];
    if (!event.implausible.empty()) {
        return sentence(event.implausible);
    }
    std::string text;
    if (event.repeat_of) {
        text = fmt::format("Repeats event {} exactly.", grouped(*event.repeat_of + 1));
    }
    if (event.lba) {
        append(text, fmt::format("Sector {}{}.", grouped(event.lba->value),
                                 event.lba_at_face_value ? " (corrected)" : ""));
    }
    append(text, follows_restart(chronology, index) ? "First error after a restart." : "");
    return text;
}

Row event_row(const Analysis& analysis, std::uint32_t index) {
    const Event& event = analysis.chronology.events[index];
    const std::string sources = sources_text(analysis, event.sources, 3, "\n");
    const std::size_t first_source = std::min(sources.find('\n'), sources.size());
    Row row{.cells = {
                {(order_in_doubt(event, index) ? "\u2020 " : "") + grouped(index + 1)},
                {event.hours.recorded ? hours_text(*event.hours.recorded) : ""},
                derived_hour(event.hours),
                date_bounds(event.calendar),
                {event_title(event), event_detail(analysis.chronology, index)},
                {sources.substr(0, first_source),
                 sources.substr(std::min(first_source + 1, sources.size()))},
            }};
    row.group = "Other events";
    row.tone = Tone::neutral;
    if (event.kind == EventKind::self_test) {
        row.group = "Self-tests";
        row.tone = !event.failed ? Tone::neutral : (*event.failed ? Tone::alarm : Tone::good);
    } else if (event.kind == EventKind::format || event.kind == EventKind::sanitize) {
        row.tone = Tone::alarm;
    } else if (event.kind == EventKind::pending_defect) {
        row.tone = Tone::doubt;
    } else if (event.error_class || event.kind == EventKind::error) {
        row.group = "Errors";
        row.tone = event.error_class == ErrorClass::refused ? Tone::neutral : Tone::alarm;
    }
    if (!event.is_sound()) {
        row.tone = Tone::doubt;
    }
    return row;
}

Row left_out_row(const Chronology& chronology, std::uint32_t first, std::uint32_t end) {
    std::string text = end - first == 1 ? fmt::format("Event {} is not listed here.", grouped(end))
                                        : fmt::format("Events {} to {} are not listed here.",
                                                      grouped(first + 1), grouped(end));
    if (const std::size_t gaps = gaps_before(chronology, first, end - 1).size(); gaps > 0) {
        text += fmt::format(" Among them, the log lacks errors at {}.",
                            gaps == 1 ? "one place" : counted(gaps, "place"));
    }
    return {.across = text};
}

}  // namespace

Table timeline_table(const Analysis& analysis, const std::vector<std::uint32_t>& events) {
    const Chronology& chronology = analysis.chronology;
    const auto end = static_cast<std::uint32_t>(chronology.events.size());
    Table table{{{"Event", Column::Kind::number},
                 {"Hour recorded", Column::Kind::number},
                 {"Hour derived", Column::Kind::number},
                 {"No later than (UTC)"},
                 {"What happened", Column::Kind::prose},
                 {"Source"}}};
    std::uint32_t next = 0;
    // Accounts for everything up to this event.
    const auto catch_up = [&](std::uint32_t index) {
        if (next < index) {
            table.rows.push_back(left_out_row(chronology, next, index));
        }
        for (const Gap& gap : gaps_before(chronology, index, index)) {
            table.rows.push_back({.across = fmt::format("{} Source: {}.", gap.description,
                                                        source_text(analysis, gap.source))});
        }
        next = index + 1;
    };
    for (std::size_t i = 0; i < events.size(); ++i) {
        catch_up(events[i]);
        table.rows.emplace_back(event_row(analysis, events[i])).entry = i;
    }
    catch_up(end);
    drop_empty_columns(table);
    return table;
}

Note timeline_key(const Analysis& analysis, const std::vector<std::uint32_t>& events) {
    std::set<StampReading> readings;
    bool bracketed = false;
    bool unordered = false;
    bool dated = false;
    bool bounded_below = false;
    bool anchored = false;
    for (const std::uint32_t index : events) {
        const Event& event = analysis.chronology.events[index];
        if (event.hours.between) {
            bracketed = true;
        } else {
            readings.insert(event.hours.reading);
        }
        unordered = unordered || order_in_doubt(event, index);
        dated = dated || event.calendar.latest;
        bounded_below = bounded_below || event.calendar.earliest;
        anchored =
            anchored || event.calendar.earliest_from_anchor || event.calendar.latest_from_anchor;
    }
    std::string key = dated ? "Dates are bounds, not the time of the event."
                            : "No date can be derived for these events.";
    append(key, bounded_below ? "\"From\" gives the earliest time possible." : "");
    append(key, anchored ? "* rests on a date that the examiner supplied." : "");
    append(key,
           unordered ? "\u2020 marks an event that is not known to follow the one before it." : "");
    append(key, bracketed
                    ? "A range of hours comes from the entries on either side, which record theirs."
                    : "");
    for (const StampReading reading : readings) {
        const auto [word, meaning] = remark_on(reading);
        if (reading == StampReading::no_stamp) {
            append(key, "An event has no hour where its log records none.");
        } else if (!word.empty()) {
            append(key, fmt::format("\"{}\": the recorded hour {}.",
                                    reading == StampReading::ambiguous ? "Or" : capitalised(word),
                                    meaning));
        }
    }
    append(key, analysis.acquisitions.size() > 1 ? "In a source, # numbers the acquisition." : "");
    return {key};
}

}  // namespace dw::doc
