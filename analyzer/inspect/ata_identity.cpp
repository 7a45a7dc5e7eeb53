// Layouts of the sectors in which a drive says what it is and has.

#include <fmt/core.h>

#include "analyzer/inspect/ata_layouts.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

FieldLayout identify_words(std::size_t word, std::size_t count, std::string_view name,
                           ShowField show = show_hex) {
    return {2 * word, 2 * count, name, show};
}

std::string show_word_82(ByteView field) {
    return show_bits(field, {"SMART", "security", "", "", "", "", "", "", "", "", "HPA"});
}

std::string show_word_83(ByteView field) {
    return show_bits(field,
                     {"", "", "", "", "", "", "", "", "SET MAX password", "", "48-bit", "DCO"});
}

std::string show_word_84(ByteView field) {
    return show_bits(field, {"error log", "self-test", "", "", "streaming", "GPL", "", "", "WWN"});
}

std::string show_word_85(ByteView field) {
    return show_bits(field, {"SMART", "security"});
}

std::string show_security(ByteView field) {
    return show_bits(field, {"supported", "enabled", "locked", "frozen", "attempts used up",
                             "enhanced erase", "", "", "maximum level"});
}

std::string show_wwn(ByteView field) {
    return fmt::format("{:04x}{:04x}{:04x}{:04x}", field.u16(0), field.u16(2), field.u16(4),
                       field.u16(6));
}

std::string show_rotation(ByteView field) {
    const std::uint16_t rate = field.u16(0);
    if (rate == 1) {
        return "solid state";
    }
    return rate > 0x400 && rate < 0xffff ? show_number(field) + " rpm" : "not reported";
}

std::string show_signature(ByteView field) {
    return show_hex(field) + (field.u8(0) == 0xa5 ? ": a checksum follows" : ": no checksum");
}

void annotate_identify_at(Annotator& log, std::size_t base) {
    log.add(base, "",
            {
                identify_words(0, 1, "word 0: device kind"),
                identify_words(10, 10, "words 10-19: serial", show_ata_text),
                identify_words(23, 4, "words 23-26: firmware", show_ata_text),
                identify_words(27, 20, "words 27-46: model", show_ata_text),
                identify_words(49, 1, "word 49: capabilities"),
                identify_words(59, 1, "word 59: sanitize"),
                identify_words(60, 2, "words 60-61: sectors", show_number),
                identify_words(69, 1, "word 69: also supported"),
                identify_words(76, 1, "word 76: SATA features"),
                identify_words(80, 1, "word 80: standards"),
                identify_words(82, 1, "word 82: supported", show_word_82),
                identify_words(83, 1, "word 83: supported", show_word_83),
                identify_words(84, 1, "word 84: supported", show_word_84),
                identify_words(85, 1, "word 85: enabled", show_word_85),
                identify_words(86, 1, "word 86: enabled"),
                identify_words(87, 1, "word 87: enabled"),
                identify_words(89, 1, "word 89: erase time"),
                identify_words(90, 1, "word 90: enhanced erase time"),
                identify_words(92, 1, "word 92: master password id"),
                identify_words(100, 4, "words 100-103: sectors", show_number),
                identify_words(106, 1, "word 106: sector sizes"),
                identify_words(108, 4, "words 108-111: WWN", show_wwn),
                identify_words(117, 2, "words 117-118: sector words", show_number),
                identify_words(119, 1, "word 119: supported"),
                identify_words(128, 1, "word 128: security", show_security),
                identify_words(169, 1, "word 169: TRIM"),
                identify_words(206, 1, "word 206: SCT"),
                identify_words(209, 1, "word 209: alignment"),
                identify_words(217, 1, "word 217: rotation", show_rotation),
                identify_words(230, 4, "words 230-233: sectors", show_number),
                {510, 1, "signature", show_signature},
            });
}

}  // namespace

void annotate_identify(Annotator& log) {
    annotate_identify_at(log, 0);
}

void annotate_identify_data_log(Annotator& log) {
    log.add(0, "list of pages", {{0, 2, "revision"}, {8, 1, "pages listed"}});
    annotate_identify_at(log, page_size);
    log.add(2 * page_size, "capacity",
            {{0, 2, "revision"}, {2, 1, "page number"}, {8, 6, "accessible sectors"}});
    log.add(5 * page_size, "strings",
            {
                {0, 2, "revision"},
                {2, 1, "page number"},
                {8, 20, "serial", show_ata_text},
                {32, 8, "firmware", show_ata_text},
                {48, 40, "model", show_ata_text},
            });
}

void annotate_dco_identify(Annotator& log) {
    log.add(0, "",
            {
                identify_words(0, 1, "word 0: revision", show_number),
                identify_words(3, 4, "words 3-6: last LBA", show_number),
                identify_words(7, 1, "word 7: features allowed"),
                {510, 1, "signature", show_signature},
            });
}

void annotate_directory(Annotator& log) {
    log.add(0, "", {{0, 2, "version"}});
    const std::size_t width = log.id().space == LogId::Space::gpl ? 2 : 1;
    for (std::uint32_t address = 1; address <= 0xff; ++address) {
        const auto size = log.log().view(2 * address, width);
        if (!size || !log.slot_in_use(2 * address, 2, "")) {
            continue;
        }
        const LogId listed{log.id().space, static_cast<std::uint8_t>(address)};
        log.add({.offset = 2 * address,
                 .length = static_cast<std::uint32_t>(width),
                 .name = "size of " + to_string(listed),
                 .value = fmt::format("{}: {}", counted(size->integer(0, width), "page"),
                                      title(listed))});
        if (width == 1) {
            log.add(2 * address, "", {reserved_bytes(1, 1)});
        }
    }
}

}  // namespace dw
