#include "formats/dumps/log_naming.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "formats/ata/checksum.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

struct NamePart {
    std::string_view words;
    LogId log;
};

// The first that fits counts, so a longer name stands before any that it contains.
constexpr auto name_parts = std::to_array<NamePart>({
    {" nvme id ctrl ", LogId::nvme_identify()},
    {" nvme identify ", LogId::nvme_identify()},
    {" nvme id ns ", LogId::nvme_namespace()},
    {" nvme namespace ", LogId::nvme_namespace()},
    {" nvme error log ", LogId::nvme(0x01)},
    {" nvme smart log ", LogId::nvme(0x02)},
    {" nvme fw log ", LogId::nvme(0x03)},
    {" nvme self test log ", LogId::nvme(0x06)},
    {" nvme persistent event log ", LogId::nvme(0x0d)},
    {" nvme sanitize log ", LogId::nvme(0x81)},
    {" dco identify ", LogId::dco_identify()},
    {" identify device data ", LogId::gpl(0x30)},
    {" identify ", LogId::identify()},
    {" istdout ", LogId::identify()},
    {" thresholds ", LogId::smart_thresholds()},
    {" smart data ", LogId::smart_data()},
    {" ext smart comp error ", LogId::gpl(0x03)},
    {" ext smart self test ", LogId::gpl(0x07)},
    {" smart comp error ", LogId::smart(0x02)},
    {" smart summary error ", LogId::smart(0x01)},
    {" smart self test ", LogId::smart(0x06)},
    {" statistics ", LogId::gpl(0x04)},
    {" pending defects ", LogId::gpl(0x0c)},
    {" phy event counters ", LogId::gpl(0x11)},
    {" farm ", LogId::gpl(0xa6)},
});

struct SpaceName {
    std::string_view word;
    LogId::Space space;
};

constexpr auto space_names = std::to_array<SpaceName>({
    {" gplog", LogId::Space::gpl},
    {" gpl", LogId::Space::gpl},
    {" smartlog", LogId::Space::smart},
    {" smart", LogId::Space::smart},
    {" nvme", LogId::Space::nvme},
});

// In lower case, with a space at each end and for each sign.
std::string words_of(std::string_view name) {
    std::string words = " " + lower_case(name) + " ";
    std::replace_if(
        words.begin(), words.end(), [](char c) { return !is_digit(c) && (c < 'a' || c > 'z'); },
        ' ');
    return words;
}

// "smart-01-02-2024" and "smart_12_Mar" are dates. No log that we read has a SMART address that
// could be a day past the ninth, and an address is not followed by two more digits.
bool may_be_date(LogId log, Scanner after) {
    return log.space == LogId::Space::smart &&
           ((log.address > 0x09 && log.address <= 0x31) || after.hex_word(2));
}

std::optional<LogId> address_in(std::string_view words) {
    for (const auto& [word, space] : space_names) {
        for (Scanner scan(words); scan.skip_past(word);) {
            const bool marked = scan.take("0x");
            const auto address = fit<std::uint8_t>(scan.hex_word(2));
            // In "nvme-01-smart-log", the number is a drive's.
            const bool numbers_a_drive = space == LogId::Space::nvme && address != 0x02 &&
                                         (scan.take("smart") || scan.take("health"));
            if (address &&
                (marked || (!numbers_a_drive && !may_be_date({space, *address}, scan)))) {
                return LogId{space, *address};
            }
        }
    }
    return std::nullopt;
}

bool sums_to_zero(ByteView page) {
    const auto sum = ata::page_checksum(LogId::smart_data(), 0, page);
    return sum && sum->holds() && !page.all_zero();
}

bool has_identify_strings(ByteView page) {
    const auto is_text = [&](std::size_t at, std::size_t size) {
        const ByteSpan field = page.sub(at, size).bytes();
        return std::all_of(field.begin(), field.end(), [](auto c) { return c >= ' ' && c <= '~'; });
    };
    return is_text(46, 8) && is_text(54, 40) && !page.sub(54, 40).filled_with(' ');
}

// The first attributes rise, and nearly every drive counts its hours and its power cycles.
bool lists_attributes(ByteView page) {
    std::vector<std::uint8_t> ids;
    for (std::size_t at = 2; at < 362 && at < page.size(); at += 12) {
        ids.push_back(page.u8(at));
    }
    return ids[0] > 0 && ids[0] < ids[1] && ids[1] < ids[2] && std::ranges::count(ids, 9) == 1 &&
           std::ranges::count(ids, 12) == 1;
}

bool is_farm(ByteView page) {
    return as_text(page.bytes()).starts_with("REMRAF");
}

// Words in a name may mean anything, so they yield to what the bytes plainly show. An odd version
// or a bad checksum shows nothing: that is firmware, or damage.
bool contradict(const LogBytes& bytes, LogId hinted) {
    const auto page = bytes.page(0);
    if (!page || !sums_to_zero(*page)) {
        return false;
    }
    if (hinted.is_ata_log(0xa6)) {
        return !is_farm(*page);
    }
    return hinted.has_ata_address() && bytes.end() == page_size && lists_attributes(*page);
}

}  // namespace

std::optional<LogId> log_of_exact_name(std::string_view name) {
    const std::string lower = lower_case(name);
    for (const std::string_view packed : {".gz", ".bz2", ".xz"}) {
        if (lower.ends_with(packed)) {
            return log_of_file_name(name.substr(0, name.size() - packed.size()));
        }
    }
    return log_of_file_name(name);
}

std::optional<LogId> named_log(const Input& input) {
    return input.named_log ? input.named_log : log_in_file_name(input.file_name);
}

std::optional<LogId> log_in_file_name(std::string_view name) {
    if (const auto exact = log_of_exact_name(name)) {
        return exact;
    }
    const std::string words = words_of(name);
    const auto* named = std::ranges::find_if(name_parts, [&](const NamePart& part) {
        return contains(words, part.words) && part.log.is_nvme() == contains(words, " nvme ");
    });
    const auto addressed = address_in(words);
    if (named == name_parts.end() || (addressed && !addressed->is_nvme())) {
        return addressed;
    }
    return named->log;
}

std::optional<NamedBytes> name_by_content(const LogBytes& bytes) {
    constexpr std::uint8_t signature = 0xa5;
    const auto page = bytes.page(0);
    if (page && bytes.end() == page_size && page->u8(510) == signature && sums_to_zero(*page) &&
        has_identify_strings(*page)) {
        return NamedBytes{LogId::identify(),
                          "The dump does not name this sector. It is known by the signature, "
                          "checksum and strings of IDENTIFY DEVICE."};
    }
    return std::nullopt;
}

std::optional<NamedBytes> name_bytes(const LogBytes& bytes, const Input& input) {
    if (input.named_log) {
        return NamedBytes{*input.named_log, "The dump does not name this log. The examiner did."};
    }
    if (const auto exact = log_of_exact_name(input.file_name)) {
        return NamedBytes{*exact};
    }
    if (auto known = name_by_content(bytes)) {
        return known;
    }
    if (const auto hinted = log_in_file_name(input.file_name);
        hinted && !contradict(bytes, *hinted)) {
        return NamedBytes{*hinted, "The dump does not name this log. The file's name does."};
    }
    return std::nullopt;
}

std::string possible_logs(const LogBytes& bytes) {
    const auto page = bytes.view(0, std::min(bytes.size(), page_size));
    if (!page || page->size() < page_size / 2) {
        return {};
    }
    if (page->all_zero()) {
        return "It begins with zeros, as any log may.";
    }
    const bool whole = page->size() == page_size;
    const bool summed = !whole || sums_to_zero(*page);
    const bool single = bytes.end() <= page_size;
    const bool attributes = single && lists_attributes(*page);
    const bool version_1 = page->u8(0) == 1 && !attributes;
    const bool word_1 = page->u16(0) == 1 && !attributes;
    std::vector<std::string> logs;
    const auto consider = [&](bool fits, std::initializer_list<LogId> ids) {
        for (const LogId id : ids) {
            if (fits) {
                logs.push_back(to_string(id));
            }
        }
    };
    consider(single && has_identify_strings(*page), {LogId::identify()});
    consider(single && summed && whole, {LogId::smart_data(), LogId::smart_thresholds()});
    consider(single && word_1 && !(whole && summed), {LogId::smart(0x00), LogId::gpl(0x00)});
    consider(single && summed && version_1 && page->u8(1) <= 5, {LogId::smart(0x01)});
    consider(summed && version_1, {LogId::smart(0x02)});
    consider(summed && word_1, {LogId::gpl(0x03), LogId::gpl(0x07)});
    consider(single && summed && word_1, {LogId::smart(0x06), LogId::smart(0x09)});
    consider(word_1 && page->integer(3, 5) == 0 && !(whole && summed), {LogId::gpl(0x04)});
    consider(page->u32(0) != 0 && page->u16(2) == 0 && page->sub(4, 12).all_zero() && !summed,
             {LogId::gpl(0x0c)});
    consider(single && summed && page->u32(0) == 0, {LogId::gpl(0x11)});
    consider(single && page->u8(0) == 2 && page->u8(1) <= 31 && page->sub(4, 12).all_zero(),
             {LogId::gpl(0x21), LogId::gpl(0x22)});
    consider(is_farm(*page), {LogId::gpl(0xa6)});
    return logs.empty() ? std::string() : "It could be " + listed(logs, "or") + ".";
}

LogBytes placed(LogId log, LogBytes bytes) {
    const auto header = bytes.view(0, 3);
    if (!log.is_ata_log(0x04) || !header || header->u16(0) == 0 || header->u8(2) == 0) {
        return bytes;
    }
    return bytes.shifted(header->u8(2) * page_size);
}

}  // namespace dw::dumps
