#include "analyzer/acquire/command.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "formats/nvme/identify.hpp"

namespace dw::acquire {
namespace {

constexpr std::string_view may_save_attributes =
    "The drive may first save its current attributes to its own reserved area.";

// In the order of Operation.
constexpr std::array<AllowedCommand, 15> allowed_commands{{
    {Operation::identify, Protocol::ata, "IDENTIFY DEVICE", 0xec, 0x00, "None."},
    {Operation::smart_read_data, Protocol::ata, "SMART READ DATA", 0xb0, 0xd0, may_save_attributes},
    {Operation::smart_read_thresholds, Protocol::ata, "SMART READ THRESHOLDS", 0xb0, 0xd1, "None."},
    {Operation::smart_read_log, Protocol::ata, "SMART READ LOG", 0xb0, 0xd5, "None."},
    {Operation::smart_return_status, Protocol::ata, "SMART RETURN STATUS", 0xb0, 0xda,
     may_save_attributes},
    {Operation::read_log_ext, Protocol::ata, "READ LOG EXT", 0x2f, 0x00,
     "None, except that it empties logs 21h and 22h, and that reading 10h ends a queued-command "
     "error state."},
    {Operation::read_native_max, Protocol::ata, "READ NATIVE MAX ADDRESS", 0xf8, 0x00, "None."},
    {Operation::read_native_max_ext, Protocol::ata, "READ NATIVE MAX ADDRESS EXT", 0x27, 0x00,
     "None."},
    {Operation::get_native_max_ext, Protocol::ata, "GET NATIVE MAX ADDRESS EXT", 0x78, 0x00,
     "None."},
    {Operation::dco_identify, Protocol::ata, "DEVICE CONFIGURATION IDENTIFY", 0xb1, 0xc2, "None."},
    {Operation::nvme_identify_controller, Protocol::nvme, "IDENTIFY CONTROLLER", 0x06, 0x01,
     "None."},
    {Operation::nvme_identify_namespace, Protocol::nvme, "IDENTIFY NAMESPACE", 0x06, 0x00, "None."},
    {Operation::nvme_get_log, Protocol::nvme, "GET LOG PAGE", 0x02, 0x00,
     "None from NVMe 1.3 on. An older controller drops a pending notification about the log, but "
     "not its content."},
    {Operation::nvme_establish_events, Protocol::nvme, "GET LOG PAGE (establish context)", 0x02,
     0x01, "The controller holds a snapshot of the persistent event log until it is released."},
    {Operation::nvme_release_events, Protocol::nvme, "GET LOG PAGE (release context)", 0x02, 0x02,
     "The controller drops that snapshot. No event is deleted."},
}};

void require_allowed(bool condition) {
    if (!condition) {
        throw std::invalid_argument("the command is not on the allow-list");
    }
}

std::uint8_t byte_at(std::uint64_t value, unsigned position) {
    return static_cast<std::uint8_t>(value >> (8 * position));
}

Bytes ata_block(const AllowedCommand& allowed, std::uint8_t address, Range range, bool twelve) {
    require_allowed(range.offset % page_size == 0 && range.length % page_size == 0);
    const std::uint64_t first = range.offset / page_size;
    const std::uint64_t count = range.length / page_size;
    const bool smart = allowed.opcode == 0xb0;
    const bool paged = allowed.operation == Operation::read_log_ext;
    const bool extend = paged || allowed.operation == Operation::read_native_max_ext ||
                        allowed.operation == Operation::get_native_max_ext;
    require_allowed(paged ? first + count <= 0xffff : first == 0 && count <= 0xff);
    require_allowed(!(twelve && extend));

    // Data commands are PIO in, counted in pages. The others ask for the registers (CK_COND).
    const std::uint8_t protocol = count > 0 ? 0x08 : 0x06;
    const std::uint8_t transfer = count > 0 ? 0x0e : 0x20;
    const std::uint8_t low = allowed.operation == Operation::smart_read_thresholds ? 1 : address;
    const std::uint8_t mid = smart ? 0x4f : byte_at(first, 0);
    const std::uint8_t high = smart ? 0xc2 : 0x00;
    const std::uint8_t device = smart || paged || allowed.opcode == 0xec ? 0x00 : 0x40;
    // clang-format off
    if (twelve) {
        return {0xa1, protocol, transfer, allowed.selector, byte_at(count, 0),
                low, mid, high, device, allowed.opcode, 0, 0};
    }
    return {0x85, static_cast<std::uint8_t>(protocol | (extend ? 1 : 0)), transfer,
            0, allowed.selector,
            byte_at(count, 1), byte_at(count, 0),
            0, low, byte_at(first, 1), mid, 0, high,
            device, allowed.opcode, 0};
    // clang-format on
}

Bytes nvme_block(const AllowedCommand& allowed, LogId log, Range range, const Dialect& dialect) {
    require_allowed(range.offset % 4 == 0 && range.length % 4 == 0 && range.length <= 0x40000);
    std::array<std::uint64_t, 16> dwords{allowed.opcode};
    if (log.space == LogId::Space::nvme) {
        const std::uint64_t retain = dialect.retain_events ? 1 : 0;
        dwords[1] = 0xffffffff;
        dwords[10] = (range.length / 4 - 1) << 16 | retain << 15 |
                     std::uint64_t{allowed.selector} << 8 | log.address;
        dwords[12] = range.offset;
        dwords[13] = range.offset >> 32;
    } else {
        require_allowed(range.offset == 0 && range.length == nvme::identify_size);
        dwords[1] = log == LogId::nvme_namespace() ? dialect.nvme_namespace : 0;
        dwords[10] = allowed.selector;
    }
    Bytes block;
    for (const std::uint64_t dword : dwords) {
        for (unsigned position = 0; position < 4; ++position) {
            block.push_back(byte_at(dword, position));
        }
    }
    return block;
}

Operation operation_that_reads(LogId log) {
    switch (log.space) {
        case LogId::Space::identify: return Operation::identify;
        case LogId::Space::smart_data: return Operation::smart_read_data;
        case LogId::Space::smart_thresholds: return Operation::smart_read_thresholds;
        case LogId::Space::dco_identify: return Operation::dco_identify;
        case LogId::Space::smart: return Operation::smart_read_log;
        case LogId::Space::gpl: return Operation::read_log_ext;
        case LogId::Space::nvme_identify: return Operation::nvme_identify_controller;
        case LogId::Space::nvme_namespace: return Operation::nvme_identify_namespace;
        case LogId::Space::nvme: break;
    }
    return Operation::nvme_get_log;
}

}  // namespace

std::span<const AllowedCommand> allow_list() {
    return allowed_commands;
}

const AllowedCommand& allowed_command(Operation operation) {
    return allowed_commands.at(static_cast<std::size_t>(operation));
}

bool is_clearing_log(LogId log) {
    return log.is_ata_log(0x10) || log.is_ata_log(0x21) || log.is_ata_log(0x22);
}

bool may_read(LogId log) {
    if (log.space == LogId::Space::nvme) {
        // Several other NVMe logs are emptied by reading.
        constexpr std::array<std::uint8_t, 6> harmless{0x01, 0x02, 0x03, 0x06, 0x0d, 0x81};
        return std::find(harmless.begin(), harmless.end(), log.address) != harmless.end();
    }
    // Reading E1h would consume the data of another program's SCT command.
    return !log.is_ata_log(0xe1) && !(log.space == LogId::Space::smart && is_clearing_log(log));
}

Command::Command(Operation operation, std::optional<LogId> log, Range range, const Dialect& dialect)
    : allowed_(&allowed_command(operation)),
      log_(log),
      range_(range),
      block_(allowed_->protocol == Protocol::ata
                 ? ata_block(*allowed_, log ? log->address : 0, range, dialect.twelve_byte)
                 : nvme_block(*allowed_, log.value_or(nvme::event_log_id), range, dialect)) {}

Command Command::read(LogId log, Range range, const Dialect& dialect) {
    require_allowed(may_read(log) && range.length > 0);
    return {operation_that_reads(log), log, range, dialect};
}

Command Command::of(Operation operation, const Dialect& dialect) {
    switch (operation) {
        case Operation::smart_return_status:
        case Operation::read_native_max:
        case Operation::read_native_max_ext:
        case Operation::get_native_max_ext: return {operation, std::nullopt, {0, 0}, dialect};
        case Operation::nvme_establish_events: return {operation, nvme::event_log_id, {}, dialect};
        // The command has no way to ask for no data; what comes back is not part of the log.
        case Operation::nvme_release_events: return {operation, std::nullopt, {}, dialect};
        default: throw std::invalid_argument("the command needs a log and a range");
    }
}

}  // namespace dw::acquire
