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

// How the first page of some bytes compares with one log's.
struct Likeness {
    LogId log;
    bool layout = false;    // its length and header fit
    bool checksum = false;  // it has one that holds if the log has one, and none otherwise
};

// Empty where the bytes are too few, or blank, and so may be any log.
std::vector<Likeness> likenesses_of(const LogBytes& bytes) {
    const auto page = bytes.view(0, std::min(bytes.size(), page_size));
    if (!page || page->size() < page_size / 2 || page->all_zero()) {
        return {};
    }
    const bool whole = page->size() == page_size;
    const bool summed = !whole || sums_to_zero(*page);
    const bool unsummed = !whole || !summed;
    const bool single = bytes.end() <= page_size;
    const bool attributes = single && lists_attributes(*page);
    const bool version_1 = page->u8(0) == 1 && !attributes;
    const bool word_1 = page->u16(0) == 1 && !attributes;
    const bool stream =
        single && page->u8(0) == 2 && page->u8(1) <= 31 && page->sub(4, 12).all_zero();
    return {
        {LogId::identify(), single && has_identify_strings(*page), true},
        {LogId::smart_data(), single && whole, summed},
        {LogId::smart_thresholds(), single && whole, summed},
        {LogId::smart(0x00), single && word_1, unsummed},
        {LogId::gpl(0x00), single && word_1, unsummed},
        {LogId::smart(0x01), single && version_1 && page->u8(1) <= 5, summed},
        {LogId::smart(0x02), version_1, summed},
        {LogId::gpl(0x03), word_1, summed},
        {LogId::gpl(0x07), word_1, summed},
        {LogId::smart(0x06), single && word_1, summed},
        {LogId::smart(0x09), single && word_1, summed},
        {LogId::gpl(0x04), word_1 && page->integer(3, 5) == 0, unsummed},
        {LogId::gpl(0x0c), page->u32(0) != 0 && page->u16(2) == 0 && page->sub(4, 12).all_zero(),
         !summed},
        {LogId::gpl(0x11), single && page->u32(0) == 0, summed},
        {LogId::gpl(0x21), stream, true},
        {LogId::gpl(0x22), stream, true},
        {LogId::gpl(0xa6), as_text(page->bytes()).starts_with("REMRAF"), true},
    };
}

// Words in a name may mean anything, so they yield where the bytes are a sound log of another
// layout. A bad checksum alone is damage.
bool contradict(const LogBytes& bytes, LogId hinted) {
    const std::vector<Likeness> logs = likenesses_of(bytes);
    const auto own = std::ranges::find_if(logs, [=](const Likeness& like) {
        return like.log.has_ata_address() ? hinted.is_ata_log(like.log.address)
                                          : like.log == hinted;
    });
    return own != logs.end() && !own->layout && std::ranges::any_of(logs, [](const Likeness& like) {
               return like.layout && like.checksum;
           });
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
    if (const auto page = bytes.view(0, std::min(bytes.size(), page_size));
        page && page->size() >= page_size / 2 && page->all_zero()) {
        return "It begins with zeros, as any log may.";
    }
    std::vector<std::string> logs;
    for (const Likeness& like : likenesses_of(bytes)) {
        if (like.layout && like.checksum) {
            logs.push_back(to_string(like.log));
        }
    }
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
