#include "analyzer/chronology/ata_error.hpp"

#include <fmt/core.h>

#include <array>

#include "analyzer/validate/ata_plausibility.hpp"
#include "formats/ata/error_log.hpp"
#include "formats/ata/opcodes.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

constexpr std::uint64_t low_24_bits = 0xff'ffff;
constexpr std::uint64_t does_not_fit = 0x0fff'ffff;

// Bits 27:24 are in the device register, or in log 03h perhaps in the next LBA byte instead.
std::uint64_t address_28(std::uint64_t registers, std::uint8_t device) {
    const std::uint64_t nibble = (device & 15U) != 0 ? device & 15U : registers >> 24 & 15U;
    return nibble << 24 | (registers & low_24_bits);
}

// The address, where these registers hold all of it.
std::optional<Lba> whole_address(std::uint64_t logged, std::uint8_t device, bool is_48_bit,
                                 const AddressContext& context) {
    const std::uint64_t registers = context.in_true_order(logged);
    if (is_48_bit && context.extended) {
        return Lba{registers};
    }
    const std::uint64_t address = address_28(registers, device);
    if (!is_48_bit) {
        return Lba{address};
    }
    // Some drives keep only 24 bits of a 48-bit address, others 28.
    const std::uint64_t reach = address > low_24_bits ? does_not_fit : low_24_bits + 1;
    const bool fits = address != does_not_fit && context.sectors && *context.sectors <= reach;
    return fits ? std::optional(Lba{address}) : std::nullopt;
}

Command command_of(const ata::CommandSlot& slot, const AddressContext& context) {
    Command command{
        .slot = kind_of_slot(slot),
        .opcode = slot.opcode,
        .features = slot.features,
        .count = slot.count,
        .device = slot.device,
        .control = slot.control,
        .lba_registers = slot.lba,
        .uptime = slot.uptime,
    };
    const ata::Operation& operation = operation_in(command);
    switch (command.slot) {
        case Command::Slot::hardware_reset: command.name = "hardware reset"; break;
        case Command::Slot::software_reset: command.name = "software reset"; break;
        case Command::Slot::garbage: command.name = "fill pattern"; break;
        case Command::Slot::command:
            command.name =
                ata::command_name(slot.opcode, slot.features, slot.count, context.extended);
            break;
    }
    const bool by_cylinder = !operation.is_48_bit() && !bit(slot.device, 6);
    if (operation.addressing != ata::Addressing::none && !by_cylinder) {
        command.lba = whole_address(slot.lba, slot.device, operation.is_48_bit(), context);
    }
    if (operation.moves_sectors() && (context.extended || !operation.is_48_bit())) {
        command.sectors = ata::sectors_moved(operation, slot.features, slot.count);
    }
    return command;
}

bool covers(const Command& command, const ata::ErrorEntry& entry, const AddressContext& context) {
    const ata::Operation& operation = operation_in(command);
    if (!operation.moves_sectors()) {
        return false;
    }
    if (command.lba && command.sectors) {
        const auto failed = whole_address(entry.lba, entry.device, operation.is_48_bit(), context);
        return failed && failed->value - command.lba->value < *command.sectors;
    }
    if (context.extended || !operation.is_48_bit() || !shared_address_bits(entry, context) ||
        address_28(command.lba_registers, command.device) == does_not_fit) {
        return false;
    }
    // A 28-bit log keeps the low bits of the address and the low byte of the length.
    const unsigned low_byte = (operation.is_queued() ? command.features : command.count) & 0xffU;
    return ((entry.lba - command.lba_registers) & low_24_bits) < (low_byte == 0 ? 256 : low_byte);
}

// The last slot is the command being reported, except that queued commands finish in any order.
std::optional<std::uint32_t> find_failing_command(const Event& event, const ata::ErrorEntry& entry,
                                                  const AddressContext& context) {
    if (event.commands.empty() || event.commands.back().slot != Command::Slot::command) {
        return std::nullopt;
    }
    const auto last = static_cast<std::uint32_t>(event.commands.size() - 1);
    const ata::Operation& newest = operation_in(event.commands.back());
    const bool unreadable = event.error_class == ErrorClass::medium;
    const auto could_fail_so = [&](const ata::Operation& operation) {
        return !unreadable || operation.reads_medium();
    };
    const bool follows_queue = last > 0 && operation_in(event.commands[last - 1]).is_queued() &&
                               event.commands.back().opcode == 0x2f &&
                               (event.commands.back().lba_registers & 0xff) == 0x10;
    if (!newest.is_queued() && !follows_queue && could_fail_so(newest)) {
        return event.commands.back().opcode != 0 ? std::optional(last) : std::nullopt;
    }
    if (entry.lba == 0 && !unreadable) {
        return std::nullopt;  // 0 is what drives report when they have no address to give
    }
    // Some drives log every queued length as 0, which reads as 65,536, so a stated length wins.
    std::optional<std::uint32_t> loosely;
    for (std::uint32_t i = last + 1; i-- > 0;) {
        const Command& command = event.commands[i];
        if (could_fail_so(operation_in(command)) && covers(command, entry, context)) {
            if (command.sectors != 0x1'0000U) {
                return i;
            }
            loosely = loosely ? loosely : i;
        }
    }
    return loosely;
}

void read_address(Event& event, const ata::ErrorEntry& entry, const AddressContext& context) {
    const Command* command = event.commands.empty()  ? nullptr
                             : event.failing_command ? &event.commands[*event.failing_command]
                                                     : &event.commands.back();
    const bool addressed = command != nullptr && operation_in(*command).moves_sectors();
    const bool about_a_sector = concerns_a_sector(event.error_class);
    const bool is_48_bit = !addressed || operation_in(*command).is_48_bit();
    const std::uint64_t face =
        context.extended && is_48_bit ? entry.lba : address_28(entry.lba, entry.device);
    const bool confirmed = addressed && covers(*command, entry, context);
    if ((!addressed && !about_a_sector) || (face == 0 && !(confirmed && about_a_sector))) {
        return;
    }
    std::string_view doubt;
    const auto address = whole_address(entry.lba, entry.device, is_48_bit, context);
    if (!is_48_bit && !command->lba) {
        doubt = "given by cylinder, head and sector";
    } else if (!address) {
        doubt =
            face == does_not_fit ? "too large for this log" : "only its low bits are in this log";
    } else if (event.error_class != ErrorClass::address && context.sectors &&
               address->value >= *context.sectors) {
        doubt = "beyond the end of the drive";
    } else {
        event.lba = address;
    }
    if (!doubt.empty()) {
        event.facts.push_back({"address_unknown", "Sector address", std::string(doubt)});
    }
    if (event.lba != Lba{face} && (context.extended || face != does_not_fit)) {
        event.lba_at_face_value = Lba{face};
    }
}

std::string description_of(const Event& event, const ata::ErrorEntry& entry) {
    const Command::Slot last =
        event.commands.empty() ? Command::Slot::garbage : event.commands.back().slot;
    const bool reset =
        last == Command::Slot::hardware_reset || last == Command::Slot::software_reset;
    if (event.error_class == ErrorClass::unknown && reset) {
        return "Reset, logged as an error";
    }
    const std::string_view what = plain_words(*event.error_class);
    if (bit(entry.status, 7)) {
        return "Command cut short while the drive was busy";
    }
    if (!event.failing_command) {
        return std::string(what);
    }
    const ata::Operation& operation = operation_in(event.commands[*event.failing_command]);
    const std::string_view doing = operation.effect == ata::Effect::reads      ? "a read"
                                   : operation.effect == ata::Effect::verifies ? "a surface check"
                                   : operation.effect == ata::Effect::writes
                                       ? "a write"
                                       : event.commands[*event.failing_command].name;
    return event.error_class == ErrorClass::refused ? fmt::format("The drive refused {}", doing)
                                                    : fmt::format("{} during {}", what, doing);
}

std::string error_bit_names(std::uint8_t error, bool streaming) {
    const std::array<std::string_view, 8> names{
        streaming ? "CCTO" : "AMNF", "NM", "ABRT", "MCR", "IDNF", "MC", "UNC", "ICRC"};
    std::vector<std::string> set;
    for (unsigned position = 8; position-- > 0;) {
        if (bit(error, position)) {
            set.emplace_back(names.at(position));
        }
    }
    return join(set, ", ");
}

}  // namespace

const ata::Operation& operation_in(const Command& command) {
    static constexpr ata::Operation none;
    return command.slot == Command::Slot::command
               ? ata::operation_of(command.opcode, command.features, command.count)
               : none;
}

Event ata_error_event(const ata::ErrorEntry& entry, const AddressContext& context,
                      std::string implausible) {
    Event event{
        .hours = {.recorded = PowerOnHours{entry.hours}},
        .error = entry.error,
        .status = entry.status,
        .error_class = ErrorClass::unknown,
        .implausible = std::move(implausible),
    };
    event.commands.reserve(entry.commands.size());
    for (const ata::CommandSlot& slot : entry.commands) {
        event.commands.push_back(command_of(slot, context));
    }
    event.facts = {{"count", "Count register", std::uint64_t{entry.count}},
                   {"lba_registers", "LBA registers", entry.lba},
                   {"device", "Device register", std::uint64_t{entry.device}}};
    if (entry.state) {
        event.facts.push_back({"state", "Drive state", std::string(ata::state_name(*entry.state))});
    }
    if (!event.implausible.empty()) {
        event.description = "Entry that is not believable";
        return event;
    }
    const bool streaming = !event.commands.empty() && operation_in(event.commands.back()).streaming;
    event.error_class = class_of_error(entry.status, entry.error, streaming);
    event.failing_command = find_failing_command(event, entry, context);
    read_address(event, entry, context);
    event.description = description_of(event, entry);
    if (entry.error != 0) {
        event.facts.push_back(
            {"error_bits", "Error bits", error_bit_names(entry.error, streaming)});
    }
    return event;
}

std::optional<std::uint64_t> shared_address_bits(const ata::ErrorEntry& entry,
                                                 const AddressContext& context) {
    if (!context.extended && address_28(entry.lba, entry.device) == does_not_fit) {
        return std::nullopt;
    }
    return context.in_true_order(entry.lba) & low_24_bits;
}

ErrorClass class_of_error(std::uint8_t status, std::uint8_t error, bool streaming) {
    // The error register counts only beside the error flag, and nothing counts beside "busy".
    if (bit(status, 7) || !(bit(status, 0) || streaming)) {
        return ErrorClass::unknown;
    }
    if (bit(status, 5) && !streaming) {
        return ErrorClass::device_fault;
    }
    if (bit(error, 7)) {
        // A link error comes with ABRT. Beside UNC it is a code of Intel's own.
        return bit(error, 6) ? ErrorClass::unknown : ErrorClass::link;
    }
    if (bit(error, 6)) {
        return ErrorClass::medium;  // "write-protected" exists only on removable media
    }
    if (bit(error, 4)) {
        return ErrorClass::address;
    }
    if (bit(error, 2)) {
        return ErrorClass::refused;
    }
    return bit(error, 0) && !streaming ? ErrorClass::medium : ErrorClass::unknown;
}

std::string_view plain_words(ErrorClass error_class) {
    switch (error_class) {
        case ErrorClass::medium: return "Unreadable sector";
        case ErrorClass::link: return "Cable or connection error";
        case ErrorClass::address: return "Sector address not found";
        case ErrorClass::refused: return "Command refused";
        case ErrorClass::device_fault: return "Fault inside the drive";
        case ErrorClass::unknown: break;
    }
    return "Error of an unstated kind";
}

}  // namespace dw
