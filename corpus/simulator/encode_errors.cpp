// Error logs 01h, 02h and 03h.

#include <algorithm>
#include <array>
#include <iterator>

#include "corpus/simulator/commands.hpp"
#include "corpus/simulator/encode.hpp"

namespace dw::sim {
namespace {

constexpr std::uint64_t largest_28_bit = 0x0fff'ffff;

// An address as the LBA and device registers hold it.
struct Registers {
    std::uint64_t lba = 0;
    std::uint64_t device = 0;
};

Registers narrow_registers(const DriveSpec& spec, Registers whole, bool wide_command) {
    if (wide_command && spec.wide_errors != WideErrors::marked) {
        return whole;
    }
    const std::uint64_t lba = std::min(whole.lba, largest_28_bit);
    return {lba, whole.device | lba >> 24U};
}

Registers extended_registers(const DriveSpec& spec, Registers whole, bool wide_command) {
    if (wide_command) {
        return whole;
    }
    const std::uint64_t nibble = (whole.lba >> 24U) & 0x0fU;
    return {spec.high_nibble == HighNibble::device ? whole.lba & 0xff'ffffU : whole.lba,
            spec.high_nibble == HighNibble::lba_byte ? whole.device : whole.device | nibble};
}

bool ends_in_wide_command(const TrueEvent& event) {
    return !event.commands.empty() && is_48_bit(event.commands.back());
}

std::uint64_t ms_stamp(const DriveSpec& spec, const TrueEvent& event, std::size_t command) {
    Uptime stamp = event.commands[command].uptime.value_or(Uptime{});
    if (spec.quirks.early_last_stamp && command > 0 && command + 1 == event.commands.size()) {
        stamp = std::max(Uptime{}, stamp - Uptime{325});
    }
    return static_cast<std::uint64_t>(stamp.count());
}

void put_narrow_entry(FieldWriter entry, const DriveSpec& spec, const TrueEvent& event,
                      bool big_endian) {
    for (std::size_t i = 0; i < event.commands.size(); ++i) {
        const Command& command = event.commands[i];
        const Registers address =
            narrow_registers(spec, {command.lba, command.device}, is_48_bit(command));
        const FieldWriter slot = entry.at(12 * (5 - event.commands.size() + i));
        slot.u8(0, command.control);
        slot.u8(1, command.features);
        slot.u8(2, command.count);
        slot.put(3, 3, address.lba);
        slot.u8(6, address.device);
        slot.u8(7, command.opcode);
        slot.u32(8, ms_stamp(spec, event, i));
        if (big_endian) {
            slot.reverse(8, 4);
        }
    }
    const Fault& fault = event.fault;
    const Registers address =
        narrow_registers(spec, {fault.lba, fault.device}, ends_in_wide_command(event));
    const FieldWriter result = entry.at(60);
    result.u8(1, fault.error);
    result.u8(2, fault.count);
    result.put(3, 3, address.lba);
    result.u8(6, address.device);
    result.u8(7, fault.status);
    result.u8(27, fault.state);
    result.u16(28, event.stamp);
    if (big_endian) {
        result.reverse(28, 2);
    }
}

// Log 03h stores each LBA register beside its 48-bit extension.
void put_extended_lba(FieldWriter field, const DriveSpec& spec, std::uint64_t lba) {
    if (spec.quirks.plain_lba_order) {
        field.u48(0, lba);
        return;
    }
    constexpr std::array<unsigned, 6> shifts{0, 24, 8, 32, 16, 40};
    for (std::size_t i = 0; i < shifts.size(); ++i) {
        field.u8(i, lba >> shifts[i]);
    }
}

void put_extended_entry(FieldWriter entry, const DriveSpec& spec, const TrueEvent& event) {
    for (std::size_t i = 0; i < event.commands.size(); ++i) {
        const Command& command = event.commands[i];
        const Registers address =
            extended_registers(spec, {command.lba, command.device}, is_48_bit(command));
        const FieldWriter slot = entry.at(18 * (5 - event.commands.size() + i));
        slot.u8(0, command.control);
        slot.u16(1, command.features);
        slot.u16(3, command.count);
        put_extended_lba(slot.at(5), spec, address.lba);
        slot.u8(11, address.device);
        slot.u8(12, command.opcode);
        slot.u32(14, ms_stamp(spec, event, i));
    }
    const Fault& fault = event.fault;
    const Registers address =
        extended_registers(spec, {fault.lba, fault.device}, ends_in_wide_command(event));
    const FieldWriter result = entry.at(90);
    result.u8(1, fault.error);
    result.u16(2, fault.count);
    put_extended_lba(result.at(4), spec, address.lba);
    result.u8(10, address.device);
    result.u8(11, fault.status);
    result.u8(31, fault.state);
    result.u16(32, event.stamp);
}

struct ErrorHeader {
    std::size_t index = 0;
    std::uint64_t count = 0;
};

ErrorHeader error_header(const DriveSpec& spec, const RingLayout& ring, std::size_t errors) {
    const std::uint64_t count = spec.earlier_errors + errors;
    const std::size_t index = ring.index(count);
    return {spec.quirks.zero_based_index && index > 0 ? index - 1 : index,
            std::min<std::uint64_t>(count, 0xffff)};
}

std::vector<std::size_t> stored_errors(const DriveSpec& spec, const std::vector<std::size_t>& all) {
    return spec.quirks.count_without_entries ? std::vector<std::size_t>{} : all;
}

void add_narrow_log(const DriveState& drive, Snapshot& out, std::uint8_t address,
                    std::size_t pages) {
    const DriveSpec& spec = drive.spec;
    std::vector<std::size_t> errors;
    std::ranges::copy_if(drive.errors, std::back_inserter(errors), [&](std::size_t event) {
        return spec.wide_errors != WideErrors::left_out ||
               !ends_in_wide_command(drive.events[event]);
    });
    const bool big_endian = address == 0x01 && spec.quirks.big_endian_error_log;
    const RingLayout ring{LogId::smart(address), pages, 5, 2, 90};
    Bytes& log = add_ring(drive, out, ring, stored_errors(spec, errors), spec.earlier_errors,
                          [&](FieldWriter entry, const TrueEvent& event) {
                              put_narrow_entry(entry, spec, event, big_endian);
                          });
    const ErrorHeader header = error_header(spec, ring, errors.size());
    const FieldWriter page(log);
    page.u8(0, 1);
    page.u8(1, header.index);
    page.u16(452, header.count);
    if (big_endian || (address == 0x01 && spec.quirks.big_endian_error_count)) {
        page.reverse(452, 2);
    }
    fix_checksums(log);
}

void add_extended_log(const DriveState& drive, Snapshot& out) {
    const DriveSpec& spec = drive.spec;
    const RingLayout ring{LogId::gpl(0x03), spec.logs.extended, 4, 4, 124};
    Bytes& log = add_ring(
        drive, out, ring, stored_errors(spec, drive.errors), spec.earlier_errors,
        [&](FieldWriter entry, const TrueEvent& event) { put_extended_entry(entry, spec, event); });
    const ErrorHeader header = error_header(spec, ring, drive.errors.size());
    const FieldWriter page(log);
    page.u8(0, 1);
    if (spec.quirks.error_index_in_byte_1) {
        page.u8(1, header.index);
    } else {
        page.u16(2, header.index);
    }
    page.u16(500, header.count);
    fix_checksums(log);
}

}  // namespace

void encode_error_logs(const DriveState& drive, Snapshot& out) {
    const Logs& logs = drive.spec.logs;
    if (drive.spec.smart_enabled && logs.summary) {
        add_narrow_log(drive, out, 0x01, 1);
    }
    if (drive.spec.smart_enabled && logs.comprehensive > 0) {
        add_narrow_log(drive, out, 0x02, logs.comprehensive);
    }
    if (logs.extended > 0) {
        add_extended_log(drive, out);
    }
}

}  // namespace dw::sim
