// Layouts of the self-test logs.

#include <fmt/core.h>

#include "analyzer/inspect/ata_layouts.hpp"
#include "formats/ata/self_test_log.hpp"

namespace dw {
namespace {

std::string show_test_type(ByteView field) {
    return fmt::format("{}: {}", show_hex(field), ata::self_test_name(field.u8(0)));
}

std::string show_failing_lba(ByteView field) {
    return field.filled_with(0xff) ? "none" : show_number(field);
}

std::string show_selective_flags(ByteView field) {
    return show_bits(field, {"", "scan the rest afterwards", "", "scan pending", "scan running"});
}

void annotate_descriptor(Annotator& log, std::size_t base, std::size_t number,
                         std::size_t lba_width) {
    const std::string slot = fmt::format("slot {}", number);
    if (log.slot_in_use(base, 20 + lba_width, slot)) {
        log.add(base, slot,
                {
                    {0, 1, "test", show_test_type},
                    {1, 1, "result", show_self_test_status},
                    {2, 2, "power-on hours"},
                    {4, 1, "checkpoint"},
                    {5, lba_width, "LBA, if it failed", show_failing_lba},
                    vendor_bytes(5 + lba_width, 15),
                });
    }
}

}  // namespace

std::string show_self_test_status(ByteView field) {
    const unsigned tenths = field.u8(0) & 0x0fU;
    return fmt::format("{}: {}", show_hex(field), ata::self_test_outcome(field.u8(0))) +
           (tenths == 0 ? "" : fmt::format(", {}% left", 10 * tenths));
}

void annotate_self_test_log(Annotator& log) {
    log.add(0, "header", {{0, 2, "version"}});
    for (std::size_t i = 0; i < 21; ++i) {
        annotate_descriptor(log, 2 + 24 * i, i + 1, 4);
    }
    log.add(0, "", {vendor_bytes(506, 2), {508, 1, "newest slot"}, reserved_bytes(509, 2)});
}

void annotate_extended_self_test_log(Annotator& log) {
    log.add(0, "header", {{0, 1, "version"}, reserved_bytes(1, 1), {2, 2, "newest slot"}});
    for (std::size_t page = log.first_page(); page < log.end_page(); ++page) {
        const std::size_t base = page * page_size;
        if (page > 0) {
            log.add(base, "", {{0, 4, "header, valid on page 0", show_hex}});
        }
        for (std::size_t i = 0; i < 19; ++i) {
            annotate_descriptor(log, base + 4 + 26 * i, 19 * page + i + 1, 6);
        }
        log.add(base, "", {vendor_bytes(498, 2), reserved_bytes(500, 11)});
    }
}

void annotate_selective_log(Annotator& log) {
    log.add(0, "header", {{0, 2, "version"}});
    for (std::size_t i = 0; i < 5; ++i) {
        const std::string span = fmt::format("span {}", i + 1);
        if (log.slot_in_use(2 + 16 * i, 16, span)) {
            log.add(2 + 16 * i, span, {{0, 8, "first LBA"}, {8, 8, "last LBA"}});
        }
    }
    log.add(0, "",
            {
                reserved_bytes(82, 256),
                vendor_bytes(338, 154),
                {492, 8, "current LBA"},
                {500, 2, "current span"},
                {502, 2, "flags", show_selective_flags},
                vendor_bytes(504, 4),
                {508, 2, "minutes before resuming"},
                reserved_bytes(510, 1),
            });
}

}  // namespace dw
