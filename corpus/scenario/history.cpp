#include "corpus/scenario/history.hpp"

#include <array>

#include "formats/base/json_writer.hpp"

namespace dw::sim {
namespace {

void write_reading(JsonWriter& json, const History::Reading& reading) {
    json.begin_object()
        .field("folder", reading.name)
        .field("acquired_at", reading.snapshot.time)
        .field("power_on_hours", reading.snapshot.hours);
    json.key("entries").begin_array();
    for (const Placement& entry : reading.snapshot.placements) {
        json.begin_object()
            .field("event", entry.event)
            .field("log", to_string(entry.log))
            .field("offset", entry.offset)
            .end_object();
    }
    json.end_array().end_object();
}

void write_true_event(JsonWriter& json, const TrueEvent& event) {
    json.begin_object()
        .field("kind", to_string(event.kind))
        .field("number", event.number)
        .field("hour", event.hour)
        .field("time", std::chrono::floor<std::chrono::seconds>(event.time))
        .field("session", event.session)
        .field("uptime_ms", event.uptime)
        .field("lba", event.lba);
    json.key("opcodes").begin_array();
    for (const Command& command : event.commands) {
        json.value(command.opcode);
    }
    json.end_array().field("failing_command", event.failing_command).end_object();
}

std::string_view nvme_truth_name(TrueNvmeEvent::Kind kind) {
    using Kind = TrueNvmeEvent::Kind;
    switch (kind) {
        case Kind::error: return "error";
        case Kind::self_test: return "self_test";
        case Kind::health_snapshot: return "health_snapshot";
        case Kind::firmware_commit: return "firmware_commit";
        case Kind::clock_change: return "clock_change";
        case Kind::power_on: return "power_on";
        case Kind::hardware_error: return "hardware_error";
        case Kind::namespace_change: return "namespace_change";
        case Kind::format_start: return "format_start";
        case Kind::format_end: return "format_end";
        case Kind::sanitize_start: return "sanitize_start";
        case Kind::sanitize_end: return "sanitize_end";
        case Kind::vendor: break;
    }
    return "vendor";
}

void write_nvme_truth(JsonWriter& json, const SimulatedNvmeDrive& drive) {
    for (const TrueNvmeEvent& event : drive.truth()) {
        const bool error = event.kind == TrueNvmeEvent::Kind::error;
        json.begin_object()
            .field("kind", nvme_truth_name(event.kind))
            .field("number", error ? std::optional(event.counters.errors) : std::nullopt)
            .field("hour", event.hour)
            .field("time", std::chrono::floor<std::chrono::seconds>(event.time))
            .field("session", event.counters.power_cycles)
            .field("uptime_ms", event.uptime)
            .field("lba", event.fault.lba)
            .end_object();
    }
}

}  // namespace

std::string_view to_string(TrueEvent::Kind kind) {
    constexpr std::array<std::string_view, 5> names{"error", "self_test", "pending_defect",
                                                    "stream_error", "ncq_error"};
    return names.at(static_cast<std::size_t>(kind));
}

std::string truth_json(const History& history) {
    JsonWriter json;
    json.begin_object()
        .field("schema", "diskwitness-truth/1")
        .field("simulated", true)
        .field("model", history.nvme ? history.nvme->spec().model : history.drive.spec().model)
        .field("serial", history.nvme ? history.nvme->spec().serial : history.drive.spec().serial);
    json.key("events").begin_array();
    for (const TrueEvent& event : history.drive.truth()) {
        write_true_event(json, event);
    }
    if (history.nvme) {
        write_nvme_truth(json, *history.nvme);
    }
    json.end_array().key("acquisitions").begin_array();
    for (const History::Reading& reading : history.readings) {
        write_reading(json, reading);
    }
    return json.end_array().end_object().finish();
}

}  // namespace dw::sim
