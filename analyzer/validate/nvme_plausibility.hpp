#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "formats/nvme/names.hpp"
#include "formats/nvme/records.hpp"

namespace dw {

// Why the entry is not believable; empty if it is.
[[nodiscard]] std::string implausible_entry(const nvme::ErrorEntry& entry,
                                            const nvme::Records& records);
[[nodiscard]] std::string implausible_entry(const nvme::SelfTest& test);

// Nothing for more hours than NVMe drives have existed.
[[nodiscard]] std::optional<PowerOnHours> believable_hours(const nvme::Count& count);

// Nothing for a counter that is missing or oversized.
[[nodiscard]] std::optional<std::uint64_t> value_of(const std::optional<nvme::Count>& count);

// The drive's errors over its life: the health log's count, or the highest believable number.
[[nodiscard]] std::optional<std::uint64_t> lifetime_errors(const nvme::Records& records);

// Whether the believable entries' numbers rise, as the log's order says they must.
[[nodiscard]] bool error_numbers_rise(const nvme::Records& records);

// Whether the last slot read is in use, so that older entries may lie in those that were not.
[[nodiscard]] bool fills_slots_read(const nvme::ErrorLog& log);

// The status, where firmware wrote it without leaving room for the phase tag; else nothing.
[[nodiscard]] std::optional<nvme::Status> unshifted_status(const nvme::ErrorEntry& entry);

enum class EventOrder : std::uint8_t { newest_first, oldest_first, not_shown, contradictory };

// The standard recommends newest first and does not promise it, so the events must show it.
[[nodiscard]] EventOrder order_of(const nvme::EventLog& log);

// No temperature, no spare capacity and no count of anything: not even of this power-on.
[[nodiscard]] bool is_blank(const nvme::Health& health);

}  // namespace dw
