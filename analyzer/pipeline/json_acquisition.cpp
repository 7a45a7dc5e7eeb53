#include "analyzer/pipeline/json_parts.hpp"
#include "formats/ata/quirks.hpp"
#include "formats/base/utc.hpp"

namespace dw {
namespace {

void write_time(JsonWriter& json, const AcquisitionAnalysis& acquisition) {
    const auto& time = acquisition.time;
    const bool exact = time && time->earliest == time->latest;
    json.field("acquired_at", exact ? std::optional(time->latest) : std::nullopt).key("time");
    if (!time) {
        json.null();
        return;
    }
    const StatedTime::By by = acquisition.evidence.acquisition.time->by;
    json.begin_row()
        .field("earliest", time->earliest)
        .field("latest", time->latest)
        .field("stated_by", by == StatedTime::By::acquisition ? "acquisition"
                            : by == StatedTime::By::dump      ? "dump"
                                                              : "examiner")
        .field("remark", or_null(time->remark))
        .end_object();
}

void write_clock(JsonWriter& json, const Clock& clock) {
    json.field("power_on_hours", clock.hours)
        .key("clock")
        .begin_object()
        .field("chosen", or_null(clock.chosen))
        .field("reason", clock.reason)
        .field("at_least", clock.lowest())
        .field("unit_in_doubt", clock.unit_in_doubt);
    write_list(json, "readings", clock.readings,
               [](JsonWriter& out, const Clock::Reading& reading) {
                   out.begin_row()
                       .field("name", reading.name)
                       .field("raw", reading.raw)
                       .field("hours", reading.hours)
                       .field("remark", or_null(reading.remark));
                   write_json(out.key("source"), reading.source);
                   out.end_object();
               });
    json.end_object();
}

void write_log(JsonWriter& json, const LogSummary& log) {
    json.begin_row()
        .field("id", to_string(log.id))
        .field("basis", to_string(log.basis))
        .field("status", to_string(log.status))
        .field("error_count", log.error_count)
        .field("entries", log.entries)
        .field("version", log.version)
        .field("index", log.index)
        .field("pages", log.pages)
        .field("checksum", to_string(log.checksum))
        .field("sha256", or_null(log.sha256))
        .field("note", or_null(log.note))
        .end_object();
}

void write_origins(JsonWriter& json, const Evidence& evidence) {
    json.key("container");
    if (evidence.seal) {
        // Signers are left out: a countersignature must not change the report.
        json.begin_row().field("sealed_with", evidence.acquisition.sealed_with).end_object();
    } else {
        json.null();
    }
    json.key("files").begin_array();
    for (std::uint32_t i = 0; i < evidence.sources.size(); ++i) {
        const SourceFile& file = evidence.sources[i];
        // A loose file can be renamed without changing the evidence.
        json.begin_row()
            .field("name", or_null(evidence.seal ? std::string_view(file.name) : ""))
            .field("sha256", file.sha256)
            .field("kind", file.kind)
            .field("tool", or_null(file.tool))
            .key("logs")
            .begin_array();
        for (const LogRecord& log : evidence.logs) {
            if (log.source == i) {
                json.value(to_string(log.id));
            }
        }
        json.end_array().end_object();
    }
    json.end_array();
}

void write_live(JsonWriter& json, const LiveAcquisition& live) {
    json.begin_object()
        .field("device", or_null(live.device))
        .field("host", or_null(live.host))
        .field("kernel", or_null(live.kernel))
        .field("bridge", or_null(live.bridge))
        .field("started", live.started)
        .field("ended", live.ended)
        .field("complete", live.complete)
        .field("interruption", or_null(live.interruption))
        .field("clearing_logs", live.clearing_logs)
        .field("commands_sent", live.commands.size())
        .field("effects", live.effects);
    write_list(json, "counters", live.counters, [](JsonWriter& out, const CounterChange& counter) {
        out.begin_row()
            .field("name", counter.name)
            .field("at_start", counter.at_start)
            .field("at_end", counter.at_end)
            .end_object();
    });
    json.end_object();
}

void write_image(JsonWriter& json, const ImageLink& image) {
    json.begin_object()
        .field("name", or_null(image.name))
        .field("tool", or_null(image.tool))
        .field("description", or_null(image.description))
        .field("model", or_null(image.model))
        .field("serial", or_null(image.serial))
        .field("size", image.size);
    const auto& time = image.acquired_at;
    const std::string clock = time ? to_iso8601(time->clock) : "";
    const bool exact = time && !time->zone.empty();
    json.field("acquired_at", or_null(exact ? clock : ""))
        .field("local_time", or_null(exact ? "" : clock.substr(0, clock.find('Z'))));
    write_json(json.key("case"), image.case_details);
    write_list(json, "hashes", image.hashes, [](JsonWriter& out, const ImageLink::Hash& hash) {
        out.begin_row().field("algorithm", hash.algorithm).field("value", hash.value).end_object();
    });
    json.end_object();
}

void write_ata_tables(JsonWriter& json, const ata::Records& records) {
    write_list(json, "corrections", records.corrections,
               [](JsonWriter& out, const ata::Correction& made) {
                   out.begin_row()
                       .field("name", ata::describe(made.quirk).name)
                       .field("log", to_string(made.log))
                       .field("face_value", made.face_value)
                       .field("corrected", made.corrected)
                       .end_object();
               });
    static const ata::SmartData none;
    write_list(json, "attributes", (records.smart_data ? *records.smart_data : none).attributes,
               [&](JsonWriter& out, const ata::Attribute& attribute) {
                   const auto threshold = records.thresholds.find(attribute.id);
                   out.begin_row()
                       .field("id", attribute.id)
                       .field("current", attribute.current)
                       .field("worst", attribute.worst)
                       .field("threshold", threshold == records.thresholds.end()
                                               ? std::nullopt
                                               : std::optional(threshold->second))
                       .field("raw", attribute.raw)
                       .end_object();
               });
}

}  // namespace

void write_json(JsonWriter& json, const AcquisitionAnalysis& acquisition) {
    const Evidence& evidence = acquisition.evidence;
    json.begin_object().field("evidence_sha256", acquisition.evidence_hash);
    write_origins(json, evidence);
    write_json(json.key("case"), evidence.acquisition.case_details);
    write_time(json, acquisition);
    write_clock(json, acquisition.clock);
    write_list(json, "logs", acquisition.logs, write_log);
    write_list(json, "counters", acquisition.counters, [](JsonWriter& out, const Counter& counter) {
        out.begin_row().field("name", counter.key).field("value", counter.value);
        write_json(out.key("source"), counter.source);
        out.end_object();
    });
    write_facts(json, "state", acquisition.state);
    write_ata_tables(json, evidence.ata);
    json.key("live");
    if (evidence.acquisition.live) {
        write_live(json, *evidence.acquisition.live);
    } else {
        json.null();
    }
    write_list(json, "images", evidence.acquisition.images, write_image);
    json.end_object();
}

}  // namespace dw
