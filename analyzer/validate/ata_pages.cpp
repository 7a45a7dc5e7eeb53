#include "analyzer/validate/ata_pages.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/ata/checksum.hpp"
#include "formats/ata/directory.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

// Past this many bad pages in one log, one more finding lists the rest.
constexpr std::size_t most_checksum_findings = 64;

std::uint32_t offset_of_page(std::size_t page) {
    return static_cast<std::uint32_t>(page * page_size);
}

// "3, 5 to 9"
std::string page_ranges(const std::vector<std::size_t>& pages) {
    std::vector<std::string> ranges;
    for (std::size_t first = 0, last = 0; first < pages.size(); first = ++last) {
        while (last + 1 < pages.size() && pages[last + 1] == pages[last] + 1) {
            ++last;
        }
        ranges.push_back(first == last ? std::to_string(pages[first])
                                       : fmt::format("{} to {}", pages[first], pages[last]));
    }
    return join(ranges, ", ");
}

void check_checksums(LogCheck& check) {
    const LogRecord& log = check.record;
    std::size_t bad = 0;
    std::vector<std::size_t> further;
    for (std::size_t number = 0; number < log.bytes.pages(); ++number) {
        const auto page = log.bytes.page(number);
        const auto sum = page ? ata::page_checksum(log.id, number, *page) : std::nullopt;
        if (!sum) {
            continue;
        }
        check.summary.header_damaged |= number == 0 && !sum->holds();
        bad += sum->holds() ? 0U : 1U;
        check.summary.checksum = bad == 0 ? LogSummary::Checksum::good : LogSummary::Checksum::bad;
        if (!sum->holds() && bad > most_checksum_findings) {
            further.push_back(number);
        } else if (!sum->holds()) {
            check
                .fault("checksum-mismatch",
                       fmt::format("Page {} of the {} stores the checksum {:02X}h, but its bytes "
                                   "give {:02X}h.",
                                   number, title(log.id), sum->stored, sum->computed),
                       offset_of_page(number) + 511)
                .facts = {{"stored", "Stored checksum", std::uint64_t{sum->stored}},
                          {"computed", "Computed checksum", std::uint64_t{sum->computed}}};
        }
    }
    if (!further.empty()) {
        check
            .fault("checksum-mismatch",
                   fmt::format("The checksum also fails on {} of the {}.",
                               counted(further.size(), "further page"), title(log.id)),
                   offset_of_page(further.front()) + 511)
            .facts = {{"pages", "Pages", page_ranges(further)}};
    }
}

void check_length(LogCheck& check) {
    const LogRecord& log = check.record;
    const ata::Records& records = check.evidence.ata;
    const bool addressed = log.id.address != 0 && ata::directory_for(records, log.id) != nullptr;
    const std::size_t listed =
        log.id.address != 0 ? ata::listed_pages(records, log.id).value_or(0) : 0;
    if (addressed && listed != log.bytes.pages()) {
        check.fault("directory-mismatch",
                    fmt::format("The directory lists {} for the {}, but the input has {}.",
                                counted(listed, "page"), title(log.id), grouped(log.bytes.pages())),
                    offset_of_page(std::min(listed, log.bytes.pages())));
    }
    if (log.id.address == 0 && log.bytes.pages() > 1) {
        check.fault(
            "directory-mismatch",
            fmt::format("The {} is one page long, but the input has {}. It may be another log.",
                        title(log.id), grouped(log.bytes.pages())),
            offset_of_page(1));
    }
    std::vector<std::size_t> missing;
    for (std::size_t page = 0; page < std::max({listed, log.bytes.pages(), std::size_t{1}});
         ++page) {
        if (!log.bytes.page(page)) {
            missing.push_back(page);
        }
    }
    if (!missing.empty() && !check.reported("log-truncated")) {
        check.fault("log-truncated",
                    fmt::format("The {} lacks all or part of {} {}. What the {} captured hold "
                                "was decoded.",
                                title(log.id), missing.size() == 1 ? "page" : "pages",
                                page_ranges(missing), counted(log.bytes.size(), "byte")),
                    offset_of_page(missing.front()));
    }
}

}  // namespace

void check_ata_pages(LogCheck& check) {
    if (ata::is_checksummed(check.record.id) ||
        (check.record.id == LogId::identify() && check.record.basis == Basis::decoded)) {
        check.summary.checksum = check.reported("checksum-mismatch")
                                     ? LogSummary::Checksum::bad
                                     : LogSummary::Checksum::not_checkable;
        // Another tool does not say which page it means.
        check.summary.header_damaged = check.reported("checksum-mismatch");
    }
    if (check.record.basis == Basis::bytes) {
        check_length(check);
        check_checksums(check);
    }
}

}  // namespace dw
