#pragma once

// The allow-list. A Transport takes nothing but a Command, and a Command can be made only from a
// row of this list, so no other request can be put to a drive.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "formats/base/bytes.hpp"
#include "formats/base/log_id.hpp"
#include "formats/evidence/evidence.hpp"

namespace dw::acquire {

enum class Operation : std::uint8_t {
    identify,
    smart_read_data,
    smart_read_thresholds,
    smart_read_log,
    smart_return_status,
    read_log_ext,
    read_native_max,
    read_native_max_ext,
    get_native_max_ext,
    dco_identify,
    nvme_identify_controller,
    nvme_identify_namespace,
    nvme_get_log,
    nvme_establish_events,
    nvme_release_events,
};

struct AllowedCommand {
    Operation operation{};
    Protocol protocol{};
    std::string_view name;
    std::uint8_t opcode = 0;
    std::uint8_t selector = 0;  // ATA: the features register. NVMe: CNS, or the log-specific field
    std::string_view effect;    // on the drive; docs/investigator.md has the same words
};

[[nodiscard]] std::span<const AllowedCommand> allow_list();
[[nodiscard]] const AllowedCommand& allowed_command(Operation operation);

// Logs 21h and 22h, which a read empties, and 10h, whose read changes the drive's state.
[[nodiscard]] bool is_clearing_log(LogId log);

// Whether the allow-list has a command that reads this log.
[[nodiscard]] bool may_read(LogId log);

// What a device needs commands to look like.
struct Dialect {
    bool twelve_byte = false;    // ATA PASS-THROUGH (12), which cannot carry 48-bit commands
    bool retain_events = false;  // NVMe 1.3 and later
    std::uint32_t nvme_namespace = 1;
};

// A part of a log, in bytes.
struct Range {
    std::size_t offset = 0;
    std::size_t length = page_size;
    [[nodiscard]] std::size_t end() const { return offset + length; }
};

class Command {
public:
    // Both throw std::invalid_argument for what the allow-list or the command cannot express.
    [[nodiscard]] static Command read(LogId log, Range range, const Dialect& dialect);
    [[nodiscard]] static Command of(Operation operation, const Dialect& dialect);

    [[nodiscard]] const AllowedCommand& allowed() const { return *allowed_; }
    [[nodiscard]] std::optional<LogId> log() const { return log_; }
    [[nodiscard]] Range range() const { return range_; }  // of length 0 where no data comes back

    // The SCSI command descriptor block, or the 64 bytes of an NVMe admin command.
    [[nodiscard]] ByteSpan block() const { return block_; }

private:
    Command(Operation operation, std::optional<LogId> log, Range range, const Dialect& dialect);

    const AllowedCommand* allowed_;
    std::optional<LogId> log_;
    Range range_;
    Bytes block_;
};

}  // namespace dw::acquire
