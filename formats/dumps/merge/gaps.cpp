#include "formats/dumps/merge/gaps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/ata/directory.hpp"
#include "formats/base/text.hpp"

namespace dw::dumps {
namespace {

std::optional<std::size_t> expected_pages(const Evidence& evidence, LogId log) {
    constexpr std::array<std::uint8_t, 9> one_page{0x00, 0x01, 0x06, 0x09, 0x10,
                                                   0x11, 0x21, 0x22, 0xe0};
    if (!log.has_ata_address() || std::count(one_page.begin(), one_page.end(), log.address) > 0) {
        return 1;
    }
    return ata::listed_pages(evidence.ata, log);
}

// "pages 1 to 5", "pages 0 and 2 to 7".
std::string missing_pages(const LogBytes& bytes, std::size_t pages) {
    constexpr std::size_t most_ranges = 8;
    std::vector<std::string> ranges;
    std::size_t count = 0;
    for (std::size_t page = 0; page < pages; ++page) {
        const std::size_t first = page;
        while (page < pages && !bytes.page(page)) {
            ++page;
        }
        count += page - first;
        if (page > first && ranges.size() < most_ranges) {
            ranges.push_back(page == first + 1 ? fmt::format("{}", first)
                                               : fmt::format("{} to {}", first, page - 1));
        } else if (page > first && ranges.size() == most_ranges) {
            ranges.emplace_back("others");
        }
    }
    return count == 0 ? "" : (count == 1 ? "page " : "pages ") + listed(ranges);
}

}  // namespace

bool holds_every_page(const Evidence& evidence, const LogRecord& log) {
    const auto pages = expected_pages(evidence, log.id);
    return pages && log.bytes.view(0, *pages * page_size);
}

void explain_gaps(Evidence& evidence) {
    for (LogRecord& log : evidence.logs) {
        if (log.bytes.empty() || !log.source || log.id.is_nvme()) {
            continue;
        }
        const auto pages = expected_pages(evidence, log.id);
        const std::string missing = missing_pages(log.bytes, pages.value_or(log.bytes.pages()));
        std::string sentence;
        if (!missing.empty()) {
            sentence = fmt::format(
                "The dump lacks all or part of {}{}. \"{}\" would have captured "
                "the whole log.",
                missing, pages ? fmt::format(" of the log's {}", *pages) : "",
                capturing_command(log.id));
        } else if (!pages) {
            sentence = fmt::format(
                "The dump holds {}, and no directory shows how many the log has. "
                "\"{}\" captures them all.",
                counted(log.bytes.pages(), "page"), capturing_command(log.id));
        }
        log.note += (log.note.empty() || sentence.empty() ? "" : " ") + sentence;
    }
}

}  // namespace dw::dumps
