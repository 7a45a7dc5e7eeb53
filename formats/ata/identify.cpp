#include "formats/ata/identify.hpp"

#include <algorithm>
#include <array>

#include "formats/base/text.hpp"

namespace dw::ata {
namespace {

class Words {
public:
    explicit Words(ByteView page) : page_(page) {}

    // FFFFh, like 0, reports nothing.
    [[nodiscard]] std::uint16_t operator[](std::size_t word) const {
        const std::uint16_t value = page_.u16(2 * word);
        return value == 0xffff ? 0 : value;
    }

    // A word that counts only if bits 15:14 of its signature word are 01b.
    [[nodiscard]] std::uint16_t signed_by(std::size_t word, std::size_t signature) const {
        return (*this)[signature] >> 14 == 1 ? (*this)[word] : 0;
    }

    [[nodiscard]] ByteView field(std::size_t word, std::size_t words) const {
        return page_.sub(2 * word, 2 * words);
    }

private:
    ByteView page_;
};

std::optional<std::uint64_t> accessible_sectors(const Words& words) {
    const std::uint64_t extended = bit(words[69], 3) ? words.field(230, 4).u48(0) : 0;
    const std::uint64_t wide = bit(words.signed_by(83, 83), 10) ? words.field(100, 4).u48(0) : 0;
    const std::uint64_t narrow = words.field(60, 2).u32(0);
    for (const std::uint64_t sectors : {extended, wide, narrow == 0xffff'ffff ? 0 : narrow}) {
        if (sectors != 0 && sectors != 0xffff'ffff'ffff) {
            return sectors;
        }
    }
    return std::nullopt;
}

Features features_of(const Words& words) {
    const std::uint16_t word_83 = words.signed_by(83, 83);
    const unsigned word_84 = words.signed_by(84, 84);
    const unsigned repeated = word_84 | words.signed_by(87, 87);
    return {
        .lba48 = bit(word_83, 10),
        .error_log = bit(repeated, 0),
        .self_test = bit(repeated, 1),
        .gpl = bit(repeated, 5),
        .streaming = bit(word_84, 4),
        .ncq = bit(words[76], 8),
        .phy_counters = bit(words[76], 10),
        .sct = bit(words[206], 0),
        .hpa = bit(words.signed_by(82, 83), 10),
        .amac = bit(words.signed_by(119, 119), 8),
        .dco = bit(word_83, 11),
    };
}

Security security_of(const Words& words) {
    if (!bit(words[128], 0)) {
        return {};
    }
    return {
        .supported = true,
        .enabled = bit(words[128], 1),
        .locked = bit(words[128], 2),
        .frozen = bit(words[128], 3),
        .attempts_exhausted = bit(words[128], 4),
    };
}

std::optional<std::uint64_t> world_wide_name(const Words& words) {
    std::uint64_t name = 0;
    for (std::size_t word = 108; word <= 111; ++word) {
        name = name << 16 | words.field(word, 1).u16(0);
    }
    const bool supported = bit(words.signed_by(84, 84) | words.signed_by(87, 87), 8);
    return supported && name != 0 ? std::optional(name) : std::nullopt;
}

void read_sector_sizes(const Words& words, Identify& identify) {
    const std::uint16_t word_106 = words.signed_by(106, 106);
    const std::uint32_t size_in_words = words.field(117, 2).u32(0);
    if (bit(word_106, 12) && size_in_words >= 256 && size_in_words <= 32'768) {
        identify.logical_sector_size = 2 * size_in_words;
    }
}

}  // namespace

std::string ata_string(ByteView field) {
    std::string text(field.size(), ' ');
    for (std::size_t i = 0; i < text.size(); ++i) {
        text[i] = static_cast<char>(field.u8(i ^ 1U));
    }
    return std::string(trim(text));
}

bool strings_look_unswapped(ByteView page) {
    // Makers' names only: "ST" and "TS" are each other's swap, and both begin real models.
    constexpr std::array<std::string_view, 12> makers{"wdc ",    "samsung",  "toshiba", "hitachi",
                                                      "hgst ",   "maxtor",   "fujitsu", "intel ",
                                                      "sandisk", "kingston", "crucial", "micron"};
    const std::string model = lower_case(as_text(Words(page).field(27, 20).bytes()));
    return std::any_of(makers.begin(), makers.end(),
                       [&](std::string_view maker) { return model.starts_with(maker); });
}

Identify decode_identify(ByteView page) {
    const Words words(page);
    const bool unswapped = strings_look_unswapped(page);
    const auto text = [&](std::size_t word, std::size_t count) {
        const ByteView field = words.field(word, count);
        return unswapped ? std::string(trim(as_text(field.bytes()))) : ata_string(field);
    };
    Identify identify{
        .origin = page.origin(),
        .model = text(27, 20),
        .serial = text(10, 10),
        .firmware = text(23, 4),
        .wwn = world_wide_name(words),
        .sectors = accessible_sectors(words),
        .security = security_of(words),
        .features = features_of(words),
    };
    read_sector_sizes(words, identify);
    if (words[217] == 1 || words[217] > 0x400) {
        identify.rotation = words[217];
    }
    if (words.signed_by(83, 83) != 0) {
        identify.smart_supported = bit(words[82], 0);
    }
    if (words.signed_by(87, 87) != 0) {
        identify.smart_enabled = bit(words[85], 0);
    }
    return identify;
}

std::optional<Lba> decode_dco_max(ByteView page) {
    const std::uint64_t last = page.u64(6);
    if (page.u16(0) == 0 || last == 0 || last >> 48 != 0) {
        return std::nullopt;
    }
    return Lba{last};
}

}  // namespace dw::ata
