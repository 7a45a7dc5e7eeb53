#pragma once

// The names in acquisition.json. Each list serves both the writer and the reader, so the two
// cannot drift apart. A name, once released, keeps its meaning.

#include <concepts>
#include <string_view>
#include <type_traits>

#include "formats/container/inventory.hpp"

namespace dw::inventory {

template <typename T, typename Record>
concept Is = std::same_as<std::remove_const_t<T>, Record>;

// A clock reading in no particular zone, which is stored without the "Z".
template <typename Time>
struct Zoneless {
    Time* time;
};

void fields(auto& field, Is<CaseDetails> auto& details) {
    field("case", details.case_number);
    field("item", details.item);
    field("examiner", details.examiner);
    field("notes", details.notes);
}

void fields(auto& field, Is<StatedTime> auto& time) {
    Zoneless<std::remove_reference_t<decltype((time.clock))>> clock{&time.clock};
    field("clock", clock);
    field("zone", time.zone);
    field("stated_by", time.by);
}

void fields(auto& field, Is<CommandRecord> auto& command) {
    field("name", command.name);
    field("log", command.log);
    field("cdb", command.cdb);
    field("time", command.time);
    field("microseconds", command.microseconds);
    field("status", command.status);
    field("sense", command.sense);
    field("bytes_received", command.bytes_received);
}

void fields(auto& field, Is<CounterChange> auto& counter) {
    field("name", counter.name);
    field("at_start", counter.at_start);
    field("at_end", counter.at_end);
}

void fields(auto& field, Is<LiveAcquisition> auto& live) {
    field("device", live.device);
    field("host", live.host);
    field("kernel", live.kernel);
    field("bridge", live.bridge);
    field("started", live.started);
    field("ended", live.ended);
    field("complete", live.complete);
    field("interruption", live.interruption);
    field("clearing_logs", live.clearing_logs);
    field("counters", live.counters);
    field("effects", live.effects);
    field("commands", live.commands);
}

void fields(auto& field, Is<ImageLink::Hash> auto& hash) {
    field("algorithm", hash.algorithm);
    field("value", hash.value);
}

void fields(auto& field, Is<ImageLink> auto& image) {
    field("name", image.name);
    field("tool", image.tool);
    field("case", image.case_details);
    field("description", image.description);
    field("model", image.model);
    field("serial", image.serial);
    field("size", image.size);
    field("acquired_at", image.acquired_at);
    field("hashes", image.hashes);
}

void fields(auto& field, Is<StoredExtent> auto& extent) {
    field("file", extent.file);
    field("offset", extent.offset);
    field("size", extent.size);
}

void fields(auto& field, Is<StoredLog> auto& log) {
    field("id", log.record.id);
    field("basis", log.record.basis);
    field("availability", log.record.availability);
    field("note", log.record.note);
    field("source", log.record.source);
    field("line", log.record.line);
    field("extents", log.extents);
    field("other_reads", log.other_reads);
}

void fields(auto& field, Is<StoredSource> auto& source) {
    field("name", source.record.name);
    field("file", source.file);
    field("sha256", source.record.sha256);
    field("kind", source.record.kind);
    field("tool", source.record.tool);
    field("named_log", source.record.named_log);
    field("drive", source.record.drive);
}

void fields(auto& field, Is<Notice> auto& notice) {
    field("kind", notice.kind);
    field("log", notice.log);
    field("page", notice.page);
    field("source", notice.source);
    field("line", notice.line);
    field("text", notice.text);
    field("attributed_to", notice.attributed_to);
}

void fields(auto& field, Is<Inventory> auto& all) {
    field("tool", all.acquisition.sealed_with);
    field("protocol", all.protocol);
    field("case", all.acquisition.case_details);
    field("acquired_at", all.acquisition.time);
    field("images", all.acquisition.images);
    field("sources", all.sources);
    field("logs", all.logs);
    field("smart_healthy", all.smart_healthy);
    field("native_max_lba", all.native_max);
    field("notices", all.notices);
    field("live", all.acquisition.live);
}

// Each gives an empty name past the last value.
inline std::string_view stored_name(Protocol protocol) {
    return protocol <= Protocol::nvme ? to_string(protocol) : "";
}

inline std::string_view stored_name(Basis basis) {
    return basis <= Basis::decoded ? to_string(basis) : "";
}

inline std::string_view stored_name(Availability availability) {
    return to_string(availability);
}

inline std::string_view stored_name(StatedTime::By by) {
    switch (by) {
        case StatedTime::By::acquisition: return "acquisition";
        case StatedTime::By::dump: return "dump";
        case StatedTime::By::examiner: return "examiner";
    }
    return "";
}

inline std::string_view stored_name(Notice::Kind kind) {
    switch (kind) {
        case Notice::Kind::checksum_mismatch: return "checksum_mismatch";
        case Notice::Kind::version_unexpected: return "version_unexpected";
        case Notice::Kind::index_out_of_range: return "index_out_of_range";
        case Notice::Kind::count_index_mismatch: return "count_index_mismatch";
        case Notice::Kind::log_truncated: return "log_truncated";
        case Notice::Kind::layout_unread: return "layout_unread";
        case Notice::Kind::readings_disagree: return "readings_disagree";
        case Notice::Kind::drive_changed: return "drive_changed";
        case Notice::Kind::image_mismatch: return "image_mismatch";
        case Notice::Kind::transport_fault: return "transport_fault";
        case Notice::Kind::time_refuted: return "time_refuted";
    }
    return "";
}

}  // namespace dw::inventory
