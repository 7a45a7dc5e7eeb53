// `smartctl -l gplog,N` and `-l smartlog,N`: a heading, then the log's bytes at their offsets.

#include <fmt/core.h>

#include "formats/dumps/hex/block.hpp"
#include "formats/dumps/smartctl/run.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

// Takes "General Purpose Log 0x03" or "SMART Log 0x01".
std::optional<LogId> take_log_name(Scanner& scan) {
    const bool gpl = scan.take("General Purpose Log 0x");
    const auto address =
        gpl || scan.take("SMART Log 0x") ? fit<std::uint8_t>(scan.hex_word(2)) : std::nullopt;
    if (!address) {
        return std::nullopt;
    }
    return gpl ? LogId::gpl(*address) : LogId::smart(*address);
}

// "[Ext. Comprehensive SMART error log], Page 0-3 (of 6)"
void read_pages(Scanner heading, LogId log, Lines lines, std::size_t at, Part& part) {
    const auto first =
        heading.skip_past(", Page") ? fit<std::uint16_t>(heading.decimal()) : std::nullopt;
    const auto last = heading.take("-") ? fit<std::uint16_t>(heading.decimal()) : std::nullopt;
    const auto pages = heading.take("(of") ? fit<std::uint16_t>(heading.decimal()) : std::nullopt;
    const std::uint32_t line = lines[at].number;
    const LogBytes bytes = take_hex_after(lines, at);
    if (!bytes.empty()) {
        add_bytes(part, log, bytes, line);
    }
    if (pages) {
        part.evidence.ata.stated_pages[log] = *pages;
    }
    if (bytes.empty() || (first && last && bytes.size() < (*last + 1U - *first) * page_size)) {
        part.evidence.notices.push_back(
            {.kind = Notice::Kind::log_truncated,
             .log = log,
             .line = line,
             .text = fmt::format("The hex dump at line {} lacks some of the rows that its heading "
                                 "announces.",
                                 line)});
    }
    if (find_log(part.evidence, log) == nullptr) {
        put_log(part.evidence, {.id = log,
                                .availability = Availability::unreadable,
                                .note = "The dump names this log, but holds none of its bytes.",
                                .line = line});
    }
}

}  // namespace

std::vector<Part> read_smartctl_hex(const Input& input) {
    std::vector<Part> parts;
    for (const SmartctlRun& run : smartctl_runs(input.lines)) {
        for (std::size_t at = 0; at < run.lines.size(); ++at) {
            Line& line = run.lines[at];
            if (line.text.front() != 'G' && line.text.front() != 'S') {
                continue;
            }
            Scanner scan(line.text);
            const auto log = take_log_name(scan);
            if (!log) {
                continue;
            }
            Part part = part_of(run);
            if (scan.take("[")) {
                read_pages(scan, *log, run.lines, at, part);
            } else if (scan.take("does not exist")) {
                put_log(part.evidence, {.id = *log,
                                        .availability = Availability::not_attempted,
                                        .note = "smartctl did not find the log in the directory.",
                                        .line = line.number});
            }
            line.claimed = true;
            if (!part.evidence.logs.empty()) {
                add_part(parts, std::move(part), input);
            }
        }
    }
    return parts;
}

}  // namespace dw::dumps
