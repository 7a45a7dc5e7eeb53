#include "formats/dumps/nvme/json_fields.hpp"

namespace dw::dumps {

std::optional<nvme::Count> json_count(JsonValue value) {
    const JsonValue number = value.is_object() ? value["value"] : value;
    if (const auto text = number.as_string()) {
        return count_in(*text, number.line());
    }
    if (const auto plain = number.as_unsigned()) {
        return nvme::Count{.origin = {.line = number.line()}, .value = *plain};
    }
    return std::nullopt;
}

std::optional<Lba> json_lba(JsonValue value) {
    const auto lba = json_field_if_set<std::uint64_t>(value);
    return lba ? std::optional(Lba{*lba}) : std::nullopt;
}

std::optional<std::uint64_t> json_capacity(JsonValue value) {
    const auto bytes = json_field<std::uint64_t>(value);
    return bytes == 0U ? std::nullopt : bytes;
}

bool read_health_counters(JsonValue log, std::string_view HealthCounter::*names,
                          nvme::Health& health) {
    bool all = true;
    for (const HealthCounter& counter : health_counters) {
        health.*counter.field = json_count(log[counter.*names]);
        all = all && (health.*counter.field).has_value();
    }
    return all;
}

}  // namespace dw::dumps
