#include "analyzer/pipeline/json_parts.hpp"

namespace dw {
namespace {

void write_command(JsonWriter& json, const Command& command) {
    json.begin_row()
        .field("opcode", command.opcode)
        .field("name", command.name)
        .field("slot", to_string(command.slot))
        .field("lba", command.lba)
        .field("sectors", command.sectors)
        .field("ms", command.uptime)
        .field("features", command.features)
        .field("count", command.count)
        .field("lba_registers", command.lba_registers)
        .field("device", command.device)
        .field("control", command.control)
        .end_object();
}

void write_event(JsonWriter& json, const Event& event) {
    json.begin_object()
        .field("kind", to_string(event.kind))
        .field("number", event.number)
        .field("description", event.description);
    json.key("hours")
        .begin_row()
        .field("recorded", event.hours.recorded)
        .field("candidates", event.hours.candidates)
        .field("reading", to_string(event.hours.reading));
    if (const auto& between = event.hours.between) {
        json.field("at_least", between->least)
            .field("at_most", between->most)
            .field("estimate", between->estimate);
    }
    json.end_object();
    json.key("calendar")
        .begin_row()
        .field("earliest", event.calendar.earliest)
        .field("latest", event.calendar.latest)
        .field("earliest_from_anchor", event.calendar.earliest_from_anchor)
        .field("latest_from_anchor", event.calendar.latest_from_anchor)
        .end_object();
    json.field("error", event.error)
        .field("status", event.status)
        .field("class", name_or_null(event.error_class))
        .field("failed", event.failed)
        .field("lba", event.lba)
        .field("lba_at_face_value", event.lba_at_face_value);
    write_list(json, "commands", event.commands, write_command);
    json.field("failing_command", event.failing_command);
    write_facts(json, "details", event.facts);
    json.field("implausible", or_null(event.implausible))
        .field("repeat_of", event.repeat_of)
        .field("after_previous", event.after_previous)
        .field("after_acquisition", event.after_acquisition)
        .field("session", event.session)
        .field("incident", event.incident);
    write_sources(json, event.sources);
    json.end_object();
}

void write_gap(JsonWriter& json, const Gap& gap) {
    json.begin_object()
        .field("cause", to_string(gap.cause))
        .field("first", gap.first)
        .field("last", gap.last)
        .field("count", gap.count)
        .field("at_least", gap.at_least)
        .field("before_event", gap.before_event)
        .field("description", gap.description);
    write_json(json.key("source"), gap.source);
    json.end_object();
}

void write_session(JsonWriter& json, const Session& session) {
    json.begin_row()
        .field("first_ms", session.first)
        .field("last_ms", session.last)
        .field("restart_shown", session.restart_shown)
        .field("events", session.events)
        .end_object();
}

void write_incident(JsonWriter& json, const Incident& incident) {
    json.begin_row()
        .field("description", incident.description)
        .field("class", to_string(incident.error_class))
        .field("lba", incident.lba)
        .field("errors", incident.errors)
        .field("related", incident.related)
        .end_object();
}

}  // namespace

void write_json(JsonWriter& json, const Chronology& chronology) {
    write_list(json, "events", chronology.events, write_event);
    write_list(json, "gaps", chronology.gaps, write_gap);
    write_list(json, "sessions", chronology.sessions, write_session);
    write_list(json, "incidents", chronology.incidents, write_incident);
}

}  // namespace dw
