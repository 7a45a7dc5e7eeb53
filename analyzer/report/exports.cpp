#include "analyzer/report/exports.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "analyzer/report/escape.hpp"
#include "analyzer/report/sections/errors.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/json_writer.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw {
namespace {

template <typename T, typename Spell>
std::string if_known(const std::optional<T>& value, Spell spell) {
    return value ? std::string(spell(*value)) : std::string();
}

const auto as_digits = [](std::uint64_t number) { return std::to_string(number); };
const auto from_one = [](std::uint64_t index) { return std::to_string(index + 1); };
const auto as_hex = [](std::uint64_t number) { return fmt::format("0x{:02x}", number); };
const auto as_sector = [](Lba lba) { return std::to_string(lba.value); };
const auto as_hour = [](PowerOnHours hour) { return std::to_string(hour.count()); };

std::string all_sources(const Analysis& analysis, const Event& event) {
    return doc::sources_text(analysis, event.sources, event.sources.size());
}

std::string_view failing_command_name(const Event& event) {
    const Command* const command = doc::failing_command(event);
    return command != nullptr && event.implausible.empty() ? command->name : "";
}

const std::vector<std::string>& csv_columns() {
    static const std::vector<std::string> columns{"event",
                                                  "kind",
                                                  "description",
                                                  "error_number",
                                                  "error_class",
                                                  "hour_recorded",
                                                  "hour_derived",
                                                  "hour_reading",
                                                  "no_earlier_than",
                                                  "no_later_than",
                                                  "bound_from_examiner",
                                                  "follows_previous",
                                                  "lba",
                                                  "lba_at_face_value",
                                                  "error",
                                                  "status",
                                                  "failing_command",
                                                  "incident",
                                                  "session",
                                                  "repeat_of",
                                                  "implausible",
                                                  "details",
                                                  "sources",
                                                  "drive",
                                                  "report"};
    return columns;
}

// All but the last three columns, which rows of every kind have.
std::vector<std::string> csv_cells(const Event& event, std::size_t index) {
    std::string hours;
    for (const PowerOnHours hour : event.hours.candidates.value_or(std::vector<PowerOnHours>{})) {
        doc::append(hours, as_hour(hour), " or ");
    }
    if (const auto& between = event.hours.between) {
        hours = as_hour(between->least) + " to " + as_hour(between->most);
    }
    std::string anchored = event.calendar.earliest_from_anchor ? "earliest" : "";
    doc::append(anchored, event.calendar.latest_from_anchor ? "latest" : "", " and ");
    return {from_one(index),
            std::string(to_string(event.kind)),
            event.description,
            if_known(event.number, as_digits),
            if_known(event.error_class, [](ErrorClass value) { return to_string(value); }),
            if_known(event.hours.recorded, as_hour),
            hours,
            std::string(to_string(event.hours.reading)),
            if_known(event.calendar.earliest, to_iso8601),
            if_known(event.calendar.latest, to_iso8601),
            anchored,
            index == 0 ? "" : (event.after_previous ? "yes" : "unknown"),
            if_known(event.lba, as_sector),
            if_known(event.lba_at_face_value, as_sector),
            if_known(event.error, as_hex),
            if_known(event.status, as_hex),
            std::string(failing_command_name(event)),
            if_known(event.incident, from_one),
            if_known(event.session, from_one),
            if_known(event.repeat_of, from_one),
            event.implausible,
            doc::facts_text(event.facts)};
}

// A point on another program's timeline.
struct Moment {
    UtcTime time;
    std::string meaning;
    std::string message;
    const Event* event = nullptr;  // or else an acquisition
    std::size_t number = 0;        // of the event or the acquisition, from 1
};

std::string event_message(const Event& event) {
    std::string text = doc::event_title(event);
    if (!event.implausible.empty()) {
        return text + " (not believable)";
    }
    doc::append(text, event.lba ? fmt::format("sector {}", event.lba->value) : "", ", ");
    if (const std::string hours = doc::derived_hours_text(event.hours); !hours.empty()) {
        text += ", power-on hour " + hours;
    }
    return event.repeat_of ? text + fmt::format(" (repeats event {})", *event.repeat_of + 1) : text;
}

void for_each_moment(const Analysis& analysis, const std::function<void(const Moment&)>& visit) {
    const std::vector<Event>& events = analysis.chronology.events;
    for (std::size_t i = 0; i < events.size(); ++i) {
        const auto bound = [&](std::optional<UtcTime> time, std::string_view end, bool anchored) {
            if (time) {
                visit({*time,
                       fmt::format("{} possible time (derived{})", end,
                                   anchored ? " from the examiner's anchor" : ""),
                       event_message(events[i]), &events[i], i + 1});
            }
        };
        const Calendar& calendar = events[i].calendar;
        bound(calendar.earliest, "Earliest", calendar.earliest_from_anchor);
        bound(calendar.latest, "Latest", calendar.latest_from_anchor);
    }
    const std::string message = fmt::format(
        "The drive's logs were read. {} Events with no date, left out here: {} of {}.",
        doc::errors_in_words(analysis), grouped(count_undated(analysis)), grouped(events.size()));
    for (std::size_t i = 0; i < analysis.acquisitions.size(); ++i) {
        if (const std::optional<AcquisitionTime>& time = analysis.acquisitions[i].time) {
            visit({time->latest,
                   time->earliest == time->latest ? "Time of acquisition"
                                                  : "Latest possible time of acquisition",
                   i + 1 == analysis.acquisitions.size() ? message : "The drive's logs were read.",
                   nullptr, i + 1});
        }
    }
}

std::string body_escaped(std::string_view text) {
    std::string escaped;
    for (const char c : printable(text)) {
        escaped += c == '|' ? "%7C" : (c == '%' ? "%25" : std::string(1, c));
    }
    return escaped;
}

}  // namespace

std::string timeline_csv(const Analysis& analysis, std::string_view report_id) {
    const Chronology& chronology = analysis.chronology;
    const std::string drive = doc::drive_name(analysis.drive);
    std::string csv = std::string(csv_byte_order_mark) + csv_record(csv_columns());
    const auto add_row = [&](std::vector<std::string> cells, const std::string& sources) {
        cells.resize(csv_columns().size() - 3);
        cells.insert(cells.end(), {sources, drive, std::string(report_id)});
        csv += csv_record(cells);
    };
    // Without this row, an unreadable log and an empty one would give the same file.
    if (tally_errors(analysis).shown == 0) {
        add_row({"", "note", doc::errors_in_words(analysis)}, "");
    }
    for (std::size_t i = 0; i <= chronology.events.size(); ++i) {
        for (const Gap& gap : gaps_before(chronology, i, i)) {
            add_row({"", "gap", gap.description}, doc::source_text(analysis, gap.source));
        }
        if (i < chronology.events.size()) {
            add_row(csv_cells(chronology.events[i], i),
                    all_sources(analysis, chronology.events[i]));
        }
    }
    return csv;
}

std::string timeline_jsonl(const Analysis& analysis, std::string_view report_id) {
    const std::string drive = printable(doc::drive_name(analysis.drive));
    std::string lines;
    for_each_moment(analysis, [&](const Moment& moment) {
        std::string datetime = to_iso8601(moment.time);
        datetime.replace(datetime.size() - 1, 1, "+00:00");
        JsonWriter json(JsonWriter::Layout::one_line);
        json.begin_object()
            .field("message", printable(moment.message))
            .field("datetime", datetime)
            .field("timestamp", std::chrono::microseconds(moment.time.time_since_epoch()).count())
            .field("timestamp_desc", moment.meaning);
        if (const Event* const event = moment.event) {
            json.field("data_type", fmt::format("diskwitness:{}", to_string(event->kind)))
                .field("event_number", moment.number)
                .field("error_number", event->number)
                .field("hour_recorded", event->hours.recorded)
                .field("hour_candidates", event->hours.candidates)
                .field("lba", event->lba)
                .field("sources", all_sources(analysis, *event));
        } else {
            json.field("data_type", "diskwitness:acquisition")
                .field("acquisition", moment.number)
                .field("undated_events", count_undated(analysis));
        }
        lines += json.field("drive", drive).field("report", report_id).end_object().finish();
    });
    return lines;
}

std::string timeline_body(const Analysis& analysis, std::string_view report_id) {
    const std::string drive = doc::drive_name(analysis.drive);
    std::string lines;
    for_each_moment(analysis, [&](const Moment& moment) {
        // mactime merges lines whose names are equal.
        const std::string name = fmt::format("[diskwitness {} {} {}] {}: {} ({})", report_id,
                                             moment.event != nullptr ? "event" : "acquisition",
                                             moment.number, moment.meaning, moment.message, drive);
        // With any of the four times left at 0, mactime adds a second row with no date.
        lines += fmt::format("0|{0}|0|0|0|0|0|{1}|{1}|{1}|{1}\n", body_escaped(name),
                             moment.time.time_since_epoch().count());
    });
    return lines;
}

}  // namespace dw
