#pragma once

#include "formats/nvme/records.hpp"

namespace dw::nvme {

inline constexpr std::size_t identify_size = 4096;

[[nodiscard]] Controller decode_controller(ByteView page);

// Nothing for an inactive namespace, which reads as zeros.
[[nodiscard]] std::optional<Namespace> decode_namespace(ByteView page);

// The size is in sectors of 2^`sector_bits` bytes.
[[nodiscard]] Namespace namespace_of(Origin origin, std::uint64_t size, std::uint64_t sector_bits);

// Which of the namespace's sector formats is in use, from its FLBAS field.
[[nodiscard]] std::size_t format_in_use(std::uint8_t flbas);

// Whether the controller says that it keeps this log; nothing where the source does not tell.
[[nodiscard]] std::optional<bool> keeps_log(const Controller& controller, LogId id);

// Get Log Page takes an offset, and more than 16 KiB at once.
[[nodiscard]] bool reads_log_parts(const Controller& controller);

// Get Log Page has the "retain asynchronous event" bit, which dates from NVMe 1.3.
[[nodiscard]] bool retains_events(const Controller& controller);

}  // namespace dw::nvme
