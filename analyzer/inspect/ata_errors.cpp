// Layouts of the logs that hold faults.

#include <fmt/core.h>

#include "analyzer/inspect/ata_layouts.hpp"
#include "formats/ata/error_log.hpp"
#include "formats/ata/opcodes.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

std::string show_control(ByteView field) {
    if (field.u8(0) == 0xff) {
        return "FFh: hardware reset; only the time stamp is valid";
    }
    return show_bits(field, {"", "interrupts off", "software reset bit"});
}

std::string show_device(ByteView field) {
    const unsigned nibble = field.u8(0) & 0x0fU;
    return show_hex(field) +
           (nibble == 0 ? "" : fmt::format(": LBA 27:24 = {:X}h for a 28-bit command", nibble));
}

std::string show_interleaved_lba(ByteView field) {
    return grouped(ata::interleaved_lba(field, 0));
}

std::string show_uptime(ByteView field) {
    const std::uint32_t seconds = field.u32(0) / 1000;
    return fmt::format("{} ({} d {:02}:{:02}:{:02})", show_number(field), seconds / 86'400,
                       seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
}

std::string show_state(ByteView field) {
    return fmt::format("{}: {}", show_hex(field), ata::state_name(field.u8(0)));
}

std::string show_error_count(ByteView field) {
    return show_number(field) + (field.filled_with(0xff) ? " or more" : "");
}

// An opcode takes its name from the registers beside it, and has none in a reset. Beside a real
// opcode, the bit for a software reset may be part of a queue tag.
void annotate_opcode(Annotator& log, std::size_t base, const std::string& section, bool wide) {
    const std::size_t at = wide ? 12 : 7;
    const auto command = log.log().view(base, at + 1);
    if (!command) {
        return;
    }
    const std::uint16_t features = wide ? command->u16(1) : command->u8(1);
    const std::uint16_t count = wide ? command->u16(3) : command->u8(2);
    const bool reset = command->u8(0) == 0xff || (bit(command->u8(0), 2) && command->u8(at) == 0);
    const std::string_view name = reset ? "none: this slot is a reset"
                                        : ata::command_name(command->u8(at), features, count, wide);
    log.add({.offset = static_cast<std::uint32_t>(base + at),
             .length = 1,
             .section = section,
             .name = "opcode",
             .value = fmt::format("{:02X}h: {}", command->u8(at), name)});
}

void annotate_entry_28(Annotator& log, std::size_t entry, const std::string& slot) {
    for (std::size_t i = 0; i < 5; ++i) {
        const std::size_t base = entry + 12 * i;
        const std::string section = fmt::format("{}, command {}", slot, i + 1);
        if (log.slot_in_use(base, 12, section)) {
            log.add(base, section,
                    {
                        {0, 1, "device control", show_control},
                        {1, 1, "features", show_hex},
                        {2, 1, "count"},
                        {3, 3, "LBA 23:0"},
                        {6, 1, "device", show_device},
                        {8, 4, "ms since power-on", show_uptime},
                    });
            annotate_opcode(log, base, section, false);
        }
    }
    log.add(entry + 60, slot + ", result",
            {
                reserved_bytes(0, 1),
                {1, 1, "error", show_ata_error},
                {2, 1, "count"},
                {3, 3, "LBA 23:0"},
                {6, 1, "device", show_device},
                {7, 1, "status", show_ata_status},
                vendor_bytes(8, 19),
                {27, 1, "state", show_state},
                {28, 2, "power-on hours"},
            });
}

void annotate_entry_48(Annotator& log, std::size_t entry, const std::string& slot) {
    for (std::size_t i = 0; i < 5; ++i) {
        const std::size_t base = entry + 18 * i;
        const std::string section = fmt::format("{}, command {}", slot, i + 1);
        if (log.slot_in_use(base, 18, section)) {
            log.add(base, section,
                    {
                        {0, 1, "device control", show_control},
                        {1, 2, "features", show_hex},
                        {3, 2, "count"},
                        {5, 6, "LBA (interleaved)", show_interleaved_lba},
                        {11, 1, "device", show_device},
                        reserved_bytes(13, 1),
                        {14, 4, "ms since power-on", show_uptime},
                    });
            annotate_opcode(log, base, section, true);
        }
    }
    log.add(entry + 90, slot + ", result",
            {
                {0, 1, "transport's own", show_hex},
                {1, 1, "error", show_ata_error},
                {2, 2, "count"},
                {4, 6, "LBA (interleaved)", show_interleaved_lba},
                {10, 1, "device", show_device},
                {11, 1, "status", show_ata_status},
                vendor_bytes(12, 19),
                {31, 1, "state", show_state},
                {32, 2, "power-on hours"},
            });
}

std::string show_tag(ByteView field) {
    const std::uint8_t byte = field.u8(0);
    return show_hex(field) + (bit(byte, 7) ? ": not queued" : fmt::format(": tag {}", byte & 31));
}

std::string show_defect_hours(ByteView field) {
    return field.filled_with(0xff) ? "unknown" : show_number(field);
}

std::string show_stream_status(ByteView field) {
    return show_bits(field, {"ERR", "", "", "DRQ", "DWE", "SE", "DRDY", "BSY"});
}

std::string show_stream_error(ByteView field) {
    return show_bits(field, {"CCTO", "", "ABRT", "", "IDNF", "", "UNC/WP", "ICRC"});
}

}  // namespace

std::string show_ata_status(ByteView field) {
    return show_bits(field, {"ERR", "", "", "DRQ", "", "DF", "DRDY", "BSY"});
}

std::string show_ata_error(ByteView field) {
    return show_bits(field, {"AMNF", "NM", "ABRT", "MCR", "IDNF", "MC", "UNC/WP", "ICRC"});
}

void annotate_error_log(Annotator& log) {
    log.add(0, "header", {{0, 1, "version"}, {1, 1, "newest slot"}});
    log.add(0, "", {{452, 2, "errors in all", show_error_count}, reserved_bytes(454, 57)});
    for (std::size_t page = log.first_page(); page < log.end_page(); ++page) {
        if (page > 0) {
            log.add(page * page_size, "", {reserved_bytes(0, 2), reserved_bytes(452, 59)});
        }
        for (std::size_t i = 0; i < 5; ++i) {
            const std::size_t entry = page * page_size + 2 + 90 * i;
            const std::string slot = fmt::format("slot {}", 5 * page + i + 1);
            if (log.slot_in_use(entry, 90, slot)) {
                annotate_entry_28(log, entry, slot);
            }
        }
    }
}

void annotate_extended_error_log(Annotator& log) {
    log.add(0, "header", {{0, 1, "version"}, reserved_bytes(1, 1), {2, 2, "newest slot"}});
    log.add(0, "", {{500, 2, "errors in all", show_error_count}, reserved_bytes(502, 9)});
    for (std::size_t page = log.first_page(); page < log.end_page(); ++page) {
        if (page > 0) {
            log.add(page * page_size, "",
                    {{0, 4, "header, valid on page 0", show_hex},
                     {500, 2, "count, valid on page 0"},
                     reserved_bytes(502, 9)});
        }
        for (std::size_t i = 0; i < 4; ++i) {
            const std::size_t entry = page * page_size + 4 + 124 * i;
            const std::string slot = fmt::format("slot {}", 4 * page + i + 1);
            if (log.slot_in_use(entry, 124, slot)) {
                annotate_entry_48(log, entry, slot);
            }
        }
    }
}

void annotate_ncq_error(Annotator& log) {
    log.add(0, "",
            {
                {0, 1, "queue tag", show_tag},
                reserved_bytes(1, 1),
                {2, 1, "status", show_ata_status},
                {3, 1, "error", show_ata_error},
                {4, 3, "LBA 23:0"},
                {7, 1, "device", show_hex},
                {8, 3, "LBA 47:24"},
                reserved_bytes(11, 1),
                {12, 2, "count"},
                {14, 1, "sense key", show_hex},
                {15, 1, "sense code", show_hex},
                {16, 1, "sense qualifier", show_hex},
                {17, 6, "last LBA in error"},
                reserved_bytes(23, 233),
                vendor_bytes(256, 255),
            });
}

void annotate_stream_log(Annotator& log) {
    log.add(0, "header",
            {
                {0, 1, "version"},
                {1, 1, "newest slot"},
                {2, 2, "errors since cleared", show_error_count},
                reserved_bytes(4, 12),
            });
    for (std::size_t i = 1; i <= 31; ++i) {
        if (const std::string slot = fmt::format("slot {}", i); log.slot_in_use(16 * i, 16, slot)) {
            log.add(16 * i, slot,
                    {
                        {0, 2, "features", show_hex},
                        {2, 1, "status", show_stream_status},
                        {3, 1, "error", show_stream_error},
                        {4, 6, "first LBA"},
                        reserved_bytes(10, 2),
                        {12, 2, "sectors"},
                        reserved_bytes(14, 2),
                    });
        }
    }
}

void annotate_pending_defects(Annotator& log) {
    log.add(0, "header", {{0, 4, "defects listed"}, reserved_bytes(4, 12)});
    for (std::size_t i = 32 * log.first_page(); i < 32 * log.end_page(); ++i) {
        const std::string slot = fmt::format("slot {}", i);
        if (i > 0 && log.slot_in_use(16 * i, 16, slot)) {
            log.add(
                16 * i, slot,
                {{0, 4, "power-on hours", show_defect_hours}, reserved_bytes(4, 4), {8, 8, "LBA"}});
        }
    }
}

}  // namespace dw
