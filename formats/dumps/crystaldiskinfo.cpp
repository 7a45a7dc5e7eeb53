// CrystalDiskInfo's text export. Its values are translated, but the rules that head each drive's
// sectors are not, so only the sectors are read.

#include <fmt/core.h>

#include <algorithm>

#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/dumps/hex/block.hpp"
#include "formats/dumps/kind.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

// "Date : 2021/09/08 17:30:21", by a local clock whose zone is not given.
std::optional<StatedTime> export_time(std::string_view text) {
    Scanner scan(text);
    if (!scan.skip_past(" :") || text.size() > 64) {
        return std::nullopt;
    }
    std::string stamp(scan.word());
    std::replace(stamp.begin(), stamp.end(), '/', '-');
    const std::string_view time = scan.word();
    const auto clock = parse_iso8601(fmt::format("{}T{:0>8}Z", stamp, time));
    return clock ? std::optional(StatedTime{.clock = *clock}) : std::nullopt;
}

std::optional<LogId> sector_after_rule(std::string_view text) {
    Scanner scan(text);
    if (!scan.take("-- ")) {
        return std::nullopt;
    }
    const std::string_view name = scan.word();
    if (name == "IDENTIFY_DEVICE") {
        return LogId::identify();
    }
    if (name == "SMART_READ_DATA") {
        return LogId::smart_data();
    }
    if (name == "SMART_READ_THRESHOLD") {
        return LogId::smart_thresholds();
    }
    return name == "SMART_NVME" ? std::optional(LogId::nvme(0x02)) : std::nullopt;
}

// An NVMe drive's Identify Controller stands under the same rule, cut to 512 bytes.
void recast_as_nvme(Part& part) {
    const LogRecord* found = find_log(part.evidence, LogId::identify());
    if (found == nullptr) {
        return;
    }
    LogRecord record = *found;
    std::erase_if(part.evidence.logs,
                  [](const LogRecord& log) { return log.id == LogId::identify(); });
    part.evidence.protocol = Protocol::nvme;
    if (const auto start = record.bytes.view(0, 72)) {
        const auto text = [&](std::size_t at, std::size_t size) {
            return std::string(trim(as_text(start->sub(at, size).bytes())));
        };
        part.evidence.nvme.controller = {.origin = {.line = record.line},
                                         .model = text(24, 40),
                                         .serial = text(4, 20),
                                         .firmware = text(64, 8)};
        put_log(part.evidence,
                {.id = LogId::nvme_identify(),
                 .basis = Basis::decoded,
                 .note = "CrystalDiskInfo keeps only the first 512 of the 4,096 bytes.",
                 .line = record.line});
    }
}

// Early versions print IDENTIFY as bytes, the high one of each word first.
LogBytes with_words_in_order(const LogBytes& bytes) {
    const auto page = bytes.page(0);
    if (!page || page->u8(511) != 0xa5 || page->u8(510) == 0xa5) {
        return bytes;
    }
    Bytes swapped(page_size);
    for (std::size_t at = 0; at < page_size; ++at) {
        swapped[at] = page->u8(at ^ 1U);
    }
    return LogBytes(std::move(swapped));
}

// Where NVMe has its model and firmware, ATA's words 20 to 22 are numbers.
bool has_nvme_strings(const LogBytes& bytes) {
    const auto strings = bytes.view(24, 48);
    return strings &&
           std::ranges::all_of(strings->bytes(), [](auto c) { return c >= ' ' && c <= '~'; });
}

void add_sector(Part& part, LogId log, const LogBytes& bytes, std::uint32_t line) {
    if (log.is_nvme()) {
        recast_as_nvme(part);
    }
    const bool identify = log == LogId::identify();
    LogRecord& record = add_bytes(part, log, identify ? with_words_in_order(bytes) : bytes, line);
    if (const auto serial = bytes.view(20, 20); identify && serial && serial->filled_with(0xff)) {
        record.note = "CrystalDiskInfo masked the serial number, which also breaks the checksum.";
    }
    if (identify && has_nvme_strings(bytes)) {
        recast_as_nvme(part);
    }
}

}  // namespace

std::vector<Part> read_crystaldiskinfo(const Input& input) {
    std::vector<Part> parts;
    std::string tool = "CrystalDiskInfo";
    std::optional<StatedTime> time;
    bool in_header = false;
    for (std::size_t at = 0; at + 1 < input.lines.size(); ++at) {
        const Line& line = input.lines[at];
        if (begins(line.text, "CrystalDiskInfo ")) {
            tool = fmt::format("CrystalDiskInfo {}", Scanner(line.text.substr(15)).word());
            time.reset();
            in_header = true;
        } else if (in_header && !time) {
            time = export_time(line.text);
        }
        const auto log = line.text.front() == '-' ? sector_after_rule(line.text) : std::nullopt;
        if (!log) {
            continue;
        }
        in_header = false;
        Line& columns = input.lines[at + 1];
        columns.claimed = begins(columns.text, "0 1 2 3") || begins(columns.text, "+0 +1");
        const LogBytes bytes = take_hex_after(input.lines, columns.claimed ? at + 1 : at);
        if (parts.empty() || *log == LogId::identify() ||
            find_log(parts.back().evidence, *log) != nullptr) {
            add_part(parts, {.tool = tool, .line = line.number}, input);
            parts.back().evidence.acquisition.time = time;
        }
        if (bytes.empty()) {
            parts.back().evidence.notices.push_back(
                {.kind = Notice::Kind::log_truncated,
                 .line = line.number,
                 .text = fmt::format("No bytes follow the heading at line {}.", line.number)});
        } else {
            add_sector(parts.back(), *log, bytes, line.number);
        }
    }
    return parts;
}

}  // namespace dw::dumps
