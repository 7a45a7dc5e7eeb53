#pragma once

// The pieces of report.json. docs/report.schema.json describes the whole.

#include <optional>
#include <string_view>
#include <vector>

#include "analyzer/model/analysis.hpp"
#include "formats/base/json_writer.hpp"

namespace dw {

void write_json(JsonWriter& json, const Source& source);
void write_json(JsonWriter& json, const CaseDetails& details);
void write_json(JsonWriter& json, const AcquisitionAnalysis& acquisition);
void write_json(JsonWriter& json, const Chronology& chronology);  // as members of the open object

void write_facts(JsonWriter& json, std::string_view name, const std::vector<Fact>& facts);

// Unknown is null, never an empty string.
[[nodiscard]] inline std::optional<std::string_view> or_null(std::string_view text) {
    return text.empty() ? std::nullopt : std::optional(text);
}

template <typename T>
[[nodiscard]] auto name_or_null(const std::optional<T>& value) {
    return value ? std::optional(to_string(*value)) : std::nullopt;
}

template <typename Items, typename Write>
void write_list(JsonWriter& json, std::string_view name, const Items& items, Write write) {
    json.key(name).begin_array();
    for (const auto& item : items) {
        write(json, item);
    }
    json.end_array();
}

inline void write_sources(JsonWriter& json, const std::vector<Source>& sources) {
    write_list(json, "sources", sources,
               [](JsonWriter& out, const Source& s) { write_json(out, s); });
}

}  // namespace dw
