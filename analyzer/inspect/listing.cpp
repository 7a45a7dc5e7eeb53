#include "analyzer/inspect/listing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

#include "analyzer/inspect/fields.hpp"
#include "formats/ata/quirks.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

constexpr std::size_t bytes_a_row = 8;

std::string listing_row(bool amiss, std::string_view offset, std::string_view hex,
                        std::string_view name, std::string_view value) {
    std::string row =
        fmt::format("{}{:>8}  {:<23}  {:<28}  {}", amiss ? '!' : ' ', offset, hex, name, value);
    row.erase(row.find_last_not_of(' ') + 1);
    return row + '\n';
}

std::string zero_bytes(std::size_t count) {
    return "(" + counted(count, "zero byte") + ")";
}

// A long field goes on over further rows, where runs of zero rows are counted, not shown.
std::string rows_of(const Field& field, ByteView bytes) {
    std::string rows;
    for (std::size_t at = 0; at < bytes.size();) {
        std::size_t zeros = 0;
        while (at + zeros < bytes.size() && bytes.u8(at + zeros) == 0) {
            ++zeros;
        }
        if (at + zeros < bytes.size()) {
            zeros -= zeros % bytes_a_row;
        }
        const bool counted_only = zeros > bytes_a_row;
        const std::size_t length = counted_only ? zeros : std::min(bytes_a_row, bytes.size() - at);
        const bool says_zero = field.kind != Field::Kind::data && field.value == "zero";
        rows += listing_row(
            field.amiss && at == 0, std::to_string(field.offset + at),
            counted_only ? zero_bytes(zeros) : spaced_hex(bytes.sub(at, length).bytes()),
            at == 0 ? field.name : "", at == 0 && !says_zero ? field.value : "");
        at += length;
    }
    return rows;
}

// Neighbouring empty slots become one row, which names them in place of a heading.
std::vector<Field> with_unused_joined(std::vector<Field> fields) {
    std::vector<Field> joined;
    std::string first;
    for (Field& field : fields) {
        if (field.kind != Field::Kind::unused) {
            joined.push_back(std::move(field));
        } else if (!joined.empty() && joined.back().kind == Field::Kind::unused &&
                   joined.back().offset + joined.back().length == field.offset) {
            joined.back().length += field.length;
            joined.back().value = first.empty() ? "" : first + " to " + field.section;
        } else {
            first = field.value = std::exchange(field.section, {});
            joined.push_back(std::move(field));
        }
    }
    return joined;
}

std::string listing_of_range(const LogRecord& log, std::size_t offset, std::size_t length) {
    std::string text = listing_row(false, "offset", "bytes", "field", "value");
    std::string section;
    for (const Field& field : with_unused_joined(fields_of(log.id, log.bytes, offset, length))) {
        if (field.section != section) {
            section = field.section;
            text += section.empty() ? "\n" : "\n  " + section + '\n';
        }
        text += rows_of(field, log.bytes.view(field.offset, field.length).value_or(ByteView{}));
    }
    return text;
}

bool holds_part_of(const LogBytes& log, std::size_t page) {
    const auto& extents = log.extents();
    const auto next = std::ranges::partition_point(extents, [=](const LogBytes::Extent& extent) {
        return extent.offset + extent.bytes.size() <= page * page_size;
    });
    return next != extents.end() && next->offset < (page + 1) * page_size;
}

enum class PageContent : std::uint8_t { shown, missing, zero, repeated };

PageContent content_of(const LogBytes& log, std::size_t number) {
    const auto page = log.page(number);
    if (!page) {
        return holds_part_of(log, number) ? PageContent::shown : PageContent::missing;
    }
    if (number == 0) {
        return PageContent::shown;
    }
    if (page->all_zero()) {
        return PageContent::zero;
    }
    const auto before = log.page(number - 1);
    return before && std::ranges::equal(before->bytes(), page->bytes()) ? PageContent::repeated
                                                                        : PageContent::shown;
}

std::string listing_of_page(const LogRecord& log, std::size_t number) {
    if (!holds_part_of(log.bytes, number)) {
        return fmt::format("\nPage {}: not captured.\n", number);
    }
    return fmt::format("\nPage {}{}\n", number, log.bytes.page(number) ? "" : " (only a part)") +
           listing_of_range(log, number * page_size, page_size);
}

void list_pages(const LogRecord& log, const ListingSink& sink) {
    for (std::size_t first = 0, last = 0; first < log.bytes.pages(); first = ++last) {
        const PageContent content = content_of(log.bytes, first);
        if (content == PageContent::shown) {
            sink(listing_of_page(log, first));
            continue;
        }
        while (last + 1 < log.bytes.pages() && content_of(log.bytes, last + 1) == content) {
            ++last;
        }
        sink(first == last ? fmt::format("\nPage {}: ", first)
                           : fmt::format("\nPages {} to {}: ", first, last));
        if (content == PageContent::repeated) {
            sink(fmt::format("the same bytes as page {}.\n", first - 1));
        } else {
            sink(content == PageContent::zero ? "all zero.\n" : "not captured.\n");
        }
    }
}

std::string why_no_bytes(const Evidence& evidence, const LogRecord& log) {
    switch (log.availability) {
        case Availability::unsupported: return "No bytes: the drive does not support this log.\n";
        case Availability::unreadable: return "No bytes: this log could not be read.\n";
        case Availability::not_attempted: return "No bytes: reading this log was not attempted.\n";
        case Availability::present: break;
    }
    if (log.basis == Basis::bytes) {
        return "No bytes: the capture of this log is empty.\n";
    }
    std::string place;
    if (log.source && *log.source < evidence.sources.size()) {
        place = ", in " + printable(evidence.sources[*log.source].name);
        place += log.line ? fmt::format(" from line {}", *log.line) : "";
    }
    return "No bytes: the evidence holds only another tool's reading of this log" + place + ".\n";
}

std::string about_bytes(const Evidence& evidence, const LogRecord& log) {
    std::string text = counted(log.bytes.size(), "byte");
    if (log.bytes.size() == log.bytes.end()) {
        text += ", SHA-256 " + sha256_hex(log.bytes.extents().front().bytes);
    }
    text += '\n';
    for (const ata::Correction& correction : evidence.ata.corrections) {
        if (correction.log == log.id) {
            text += fmt::format(
                "The values below follow the standard layout. The analysis corrects them: {} "
                "({}, corrected to {})\n",
                ata::describe(correction.quirk).meaning, correction.face_value,
                correction.corrected);
        }
    }
    return text;
}

}  // namespace

void list_log(const Evidence& evidence, const LogRecord& log, std::optional<std::size_t> only_page,
              const ListingSink& sink) {
    sink(fmt::format("== {}: {} ==\n", to_string(log.id), title(log.id)));
    if (!log.note.empty()) {
        sink("Note: " + printable(log.note) + '\n');
    }
    if (log.bytes.empty()) {
        sink(why_no_bytes(evidence, log));
        return;
    }
    sink(about_bytes(evidence, log));
    if (only_page) {
        sink(listing_of_page(log, *only_page));
    } else if (log.id.is_nvme()) {  // its entries pay no heed to pages
        sink('\n' + listing_of_range(log, 0, log.bytes.end()));
    } else {
        list_pages(log, sink);
    }
}

}  // namespace dw
