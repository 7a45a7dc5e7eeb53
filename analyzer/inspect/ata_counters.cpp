// Layouts of the logs that hold counters.

#include <fmt/core.h>

#include "analyzer/inspect/ata_layouts.hpp"
#include "formats/ata/phy_counters.hpp"
#include "formats/ata/statistics.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

std::string show_attribute_flags(ByteView field) {
    return show_bits(field, {"pre-failure", "updated on-line", "performance", "error rate",
                             "event count", "self-preserving"});
}

// A statistic or a FARM field: seven bytes of value, then "supported" and "valid" flags.
std::string flagged_value(ByteView field, const std::string& value) {
    if (!bit(field.u8(7), 7)) {
        return "not supported";
    }
    return bit(field.u8(7), 6) ? value : "not valid";
}

std::string show_flagged(ByteView field) {
    return flagged_value(field, show_number(field.sub(0, 7)));
}

std::string show_flagged_text(ByteView field) {
    return flagged_value(field, show_text(field.sub(0, 4)));
}

std::string show_flagged_ata_text(ByteView field) {
    return flagged_value(field, show_ata_text(field.sub(0, 4)));
}

std::string show_farm_signature(ByteView /*field*/) {
    return "FARM";
}

std::string show_sct_health(ByteView field) {
    switch (field.u16(0)) {
        case 0xc24f: return "C24Fh: good";
        case 0x2cf4: return "2CF4h: a threshold is exceeded";
        default: return show_hex(field);
    }
}

void annotate_attribute_rows(Annotator& log, std::initializer_list<FieldLayout> row) {
    log.add(0, "header", {{0, 2, "revision"}});
    for (std::size_t i = 0; i < 30; ++i) {
        const std::string slot = fmt::format("slot {}", i + 1);
        if (log.slot_in_use(2 + 12 * i, 12, slot)) {
            log.add(2 + 12 * i, slot, row);
        }
    }
}

}  // namespace

void annotate_smart_data(Annotator& log) {
    annotate_attribute_rows(log, {
                                     {0, 1, "attribute"},
                                     {1, 2, "flags", show_attribute_flags},
                                     {3, 1, "current"},
                                     {4, 1, "worst"},
                                     {5, 6, "raw value"},
                                     vendor_bytes(11, 1),
                                 });
    log.add(0, "",
            {
                {362, 1, "off-line collection", show_hex},
                {363, 1, "last self-test", show_self_test_status},
                {364, 2, "seconds for collection"},
                vendor_bytes(366, 1),
                {367, 1, "tests supported", show_hex},
                {368, 2, "saving supported", show_hex},
                {370, 1, "error logging", show_hex},
                vendor_bytes(371, 1),
                {372, 1, "minutes for short test"},
                {373, 1, "minutes for extended test"},
                {374, 1, "minutes for conveyance test"},
                {375, 2, "minutes, if byte 373 is FFh"},
            });
}

void annotate_thresholds(Annotator& log) {
    annotate_attribute_rows(log, {{0, 1, "attribute"}, {1, 1, "threshold"}, vendor_bytes(2, 10)});
}

void annotate_statistics(Annotator& log) {
    for (std::size_t page = log.first_page(); page < log.end_page(); ++page) {
        log.add(page * page_size, "header",
                {{0, 2, "revision"}, {2, 1, "page number"}, reserved_bytes(3, 5)});
    }
    if (const auto listed = log.log().view(8, 1)) {
        log.add(0, "", {{8, 1, "pages listed"}});
        for (std::size_t i = 0; i < listed->u8(0); ++i) {
            log.add(9 + i, "", {{0, 1, "has page"}});
        }
    }
    for (const ata::StatisticLayout& statistic : ata::statistic_layouts()) {
        const std::size_t offset = statistic.page * page_size + statistic.offset;
        const auto field = log.log().view(offset, 8);
        if (field && log.slot_in_use(offset, 8, "")) {
            const ShowField show = statistic.is_signed ? show_celsius : show_number;
            log.add({.offset = static_cast<std::uint32_t>(offset),
                     .length = 8,
                     .name = std::string(statistic.name),
                     .value = flagged_value(*field, show(field->sub(0, statistic.width)))});
        }
    }
}

void annotate_phy_counters(Annotator& log) {
    log.add(0, "", {reserved_bytes(0, 4)});
    const auto page = log.log().page(0);
    if (!page) {
        return;
    }
    for (const ata::PhyCounter& counter : ata::decode_phy_counters(*page)) {
        log.add({.offset = counter.origin.offset.value_or(0),
                 .length = counter.origin.length,
                 .name = fmt::format("counter {:04X}h", counter.id),
                 .value = fmt::format("{}{}: {}", grouped(counter.value),
                                      counter.saturated ? " or more" : "",
                                      ata::phy_counter_name(counter.id))});
    }
}

// Other manufacturers use this address too, so nothing is named without the signature.
void annotate_farm(Annotator& log) {
    const auto signature = log.log().view(0, 6);
    if (!signature || as_text(signature->bytes()) != "REMRAF") {
        return;
    }
    log.add(0, "header",
            {
                {0, 8, "signature", show_farm_signature},
                {8, 8, "major version", show_flagged},
                {16, 8, "minor version", show_flagged},
                {24, 8, "blocks", show_flagged},
                {32, 8, "bytes in the log", show_flagged},
                {40, 8, "bytes in a block", show_flagged},
            });
    log.add(16'384, "drive information",
            {
                {0, 8, "block number", show_flagged},
                {8, 8, "copy number", show_flagged},
                {16, 8, "serial, first half", show_flagged_ata_text},
                {24, 8, "serial, second half", show_flagged_ata_text},
                {152, 8, "power-on hours", show_flagged},
                {160, 8, "spindle hours", show_flagged},
                {168, 8, "head flying hours", show_flagged},
                {184, 8, "power cycles", show_flagged},
                {360, 8, "assembly date (YYWW)", show_flagged_text},
            });
}

void annotate_sct_status(Annotator& log) {
    log.add(0, "",
            {
                {0, 2, "format"},
                {6, 4, "flags", show_hex},
                {10, 1, "state"},
                {14, 2, "last command's status", show_hex},
                {16, 2, "last command's action"},
                {18, 2, "last command's function"},
                {40, 8, "LBA of a running command"},
                {200, 1, "temperature", show_celsius},
                {201, 1, "lowest since power-on", show_celsius},
                {202, 1, "highest since power-on", show_celsius},
                {203, 1, "lowest in life", show_celsius},
                {204, 1, "highest in life", show_celsius},
                {206, 4, "times over the limit"},
                {210, 4, "times under the limit"},
                {214, 2, "health", show_sct_health},
            });
}

}  // namespace dw
