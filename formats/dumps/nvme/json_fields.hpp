#pragma once

// NVMe fields as smartctl and nvme-cli write them in JSON.

#include <limits>
#include <optional>

#include "formats/dumps/nvme/nvme_capture.hpp"
#include "formats/dumps/text/json_values.hpp"
#include "formats/nvme/fields.hpp"

namespace dw::dumps {

// A number, a string of digits grouped in any way, or an object with such a "value".
[[nodiscard]] std::optional<nvme::Count> json_count(JsonValue value);

// nvme-cli writes some unsigned fields as signed ones, so that all ones appear as -1.
template <typename Field>
[[nodiscard]] std::optional<Field> json_field(JsonValue value) {
    if (const auto negative = value.as_signed(); negative && *negative < 0) {
        const bool fits = *negative >= std::numeric_limits<std::make_signed_t<Field>>::min();
        return fits ? std::optional(static_cast<Field>(*negative)) : std::nullopt;
    }
    const auto count = json_count(value);
    return count && !count->oversized ? fit<Field>(count->value) : std::nullopt;
}

// Nothing also for all ones, which mark a field that does not apply.
template <typename Field>
[[nodiscard]] std::optional<Field> json_field_if_set(JsonValue value) {
    const auto field = json_field<Field>(value);
    return field ? nvme::unless_all_ones(*field) : std::nullopt;
}

[[nodiscard]] std::optional<Lba> json_lba(JsonValue value);
[[nodiscard]] std::optional<std::uint64_t> json_capacity(JsonValue value);  // nothing for 0

// The health log's counters, by one tool's names. Returns whether all of them could be read.
bool read_health_counters(JsonValue log, std::string_view HealthCounter::*names,
                          nvme::Health& health);

}  // namespace dw::dumps
