// Hex that does not name its log: from sg3_utils, `hdparm --Istdout`, xxd, hexdump, od or a script.

#include <fmt/core.h>

#include <algorithm>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/hex/block.hpp"
#include "formats/dumps/log_naming.hpp"
#include "formats/dumps/text/command_line.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

// Other tools' tables hold shorter stretches of hex that are no log.
constexpr std::size_t smallest_block = 128;
constexpr std::size_t lines_above = 3;

// What the lines above a block say of it.
struct Caption {
    std::optional<LogId> log;
    std::size_t first_page = 0;
    std::string tool;
    std::string device;
};

// sg3_utils takes "3", "0x3" and "3h".
std::optional<std::uint64_t> sg_number(std::string_view text) {
    if (text.starts_with("0x") || text.starts_with("0X")) {
        return parse_unsigned(text.substr(2), 16);
    }
    return text.ends_with('h') ? parse_unsigned(text.substr(0, text.size() - 1), 16)
                               : parse_unsigned(text);
}

// The value of "--log=3", "--log 3", "-L 3" or "-L3".
std::optional<std::string_view> option_value(const std::vector<std::string_view>& words,
                                             std::string_view name, std::string_view letter) {
    for (std::size_t i = 0; i < words.size(); ++i) {
        // A letter may follow others that take no value, as in "-HL 3".
        const std::string_view word = words[i];
        Scanner bundle(word.substr(std::min(word.find_first_not_of("HdrRvC", 1), word.size())));
        Scanner scan(word);
        if (word.starts_with('-') && bundle.take(letter.substr(1))) {
            scan = bundle;
        } else if (!scan.take(name)) {
            continue;
        }
        scan.take("=");
        return scan.done() && i + 1 < words.size() ? words[i + 1] : scan.rest();
    }
    return std::nullopt;
}

void read_gplog_call(const std::vector<std::string_view>& words, Caption& caption) {
    caption.tool = "sg_sat_read_gplog";
    // Without the option the tool reads log 00h, but a note that mentions it names no device.
    const bool is_call =
        std::ranges::any_of(words, [](std::string_view word) { return word.starts_with("/dev/"); });
    const auto address = fit<std::uint8_t>(
        sg_number(option_value(words, "--log", "-L").value_or(is_call ? "0" : "")));
    const auto page =
        fit<std::uint16_t>(sg_number(option_value(words, "--page", "-p").value_or("0")));
    // Later versions can read several logs, or use the SMART command.
    const bool plain =
        !option_value(words, "--address", "-a") && !option_value(words, "--smart", "-s");
    if (address && page && plain) {
        caption.log = LogId::gpl(*address);
        caption.first_page = *page;
    }
}

Caption caption_above(Lines lines, std::size_t at, const HexBlock& block) {
    Caption caption;
    for (std::size_t back = 1; back <= std::min(at, lines_above) && !caption.log; ++back) {
        const Line& line = lines[at - back];
        if (line.claimed) {
            break;
        }
        if (caption.device.empty()) {
            caption.device = device_in(line.text);
        }
        // hdparm heads its words with the device's name and a colon.
        const bool hdparm = back == 1 && line.text.starts_with("/dev/") &&
                            line.text.ends_with(':') && block.words && !block.offsets &&
                            block.bytes.end() <= page_size;
        if (const auto words = arguments_of(line.text, "sg_sat_read_gplog")) {
            read_gplog_call(*words, caption);
        } else if (arguments_of(line.text, "sg_sat_identify") ||
                   begins(line.text, "Response for IDENTIFY")) {
            caption.log = LogId::identify();
            caption.tool = "sg_sat_identify";
        } else if (contains(line.text, "--Istdout") || hdparm) {
            caption.log = LogId::identify();
            caption.tool = "hdparm";
        }
    }
    return caption;
}

struct FoundBlock {
    LogBytes bytes;
    Caption caption;
    std::uint32_t line = 0;
    std::optional<std::uint32_t> broken_line;
    bool words = false;
    std::optional<std::size_t> resumes_at;  // the index of the line after it, if it has offsets
};

// After a stray line, such as a pager's, the offsets show that the same dump goes on.
bool goes_on(const FoundBlock& before, const HexBlock& block, std::size_t at) {
    if (!before.resumes_at || at > *before.resumes_at + lines_above || !block.offsets ||
        block.bytes.empty() || block.words != before.words) {
        return false;
    }
    const std::size_t first = block.bytes.extents().front().offset;
    return first == before.bytes.end() || (first > before.bytes.end() && block.lines > 1);
}

// Tools differ in the order of a word's two bytes, and a checksum is blind to it.
bool has_swapped_words(const FoundBlock& block, LogId log) {
    const auto version = block.bytes.view(0, 2);
    const bool begins_with_one = log.is_ata_log(0x00) || log.is_ata_log(0x03) ||
                                 log.is_ata_log(0x06) || log.is_ata_log(0x07);
    return block.words && begins_with_one && block.caption.first_page == 0 && version &&
           version->u16(0) == 0x0100;
}

// A row that is damaged or cut off ends a block; without offsets, the rest has no place.
std::optional<std::uint32_t> broken_row_after(Lines rest) {
    if (rest.empty()) {
        return std::nullopt;
    }
    Scanner scan(rest.front().text);
    const bool hex =
        (scan.hex_word(2) || scan.hex_word(4)) && (scan.hex_word(2) || scan.hex_word(4));
    return hex && !read_hex_block(rest.first(1)) ? std::optional(rest.front().number)
                                                 : std::nullopt;
}

std::vector<FoundBlock> find_blocks(const Input& input) {
    std::vector<FoundBlock> found;
    std::size_t total = 0;
    for (std::size_t at = 0; at < input.lines.size();) {
        auto block =
            input.lines[at].claimed ? std::nullopt : read_hex_block(input.lines.subspan(at), true);
        if (!block) {
            ++at;
            continue;
        }
        const std::size_t next = at + block->lines;
        if (!block->offsets && block->bytes.size() >= 16 && next < input.lines.size() &&
            input.lines[next].text == "*") {
            throw Failure(
                FailureKind::unusable,
                fmt::format("{}, line {}: \"*\" stands for repeated rows, and without offsets "
                            "nothing shows how many. Dump it again with \"od -v\".",
                            input.name, input.lines[next].number));
        }
        const bool whole_file = block->lines == input.lines.size() && named_log(input);
        const bool resumed = !found.empty() && goes_on(found.back(), *block, at);
        if (block->bytes.size() >= smallest_block || whole_file || resumed) {
            total += block->bytes.size();
            if (total > limits::hex_size || found.size() == limits::members) {
                throw Failure(FailureKind::unusable,
                              fmt::format("{}, line {}: the file's hex dumps are past the limit of "
                                          "{} dumps or {} bytes.",
                                          input.name, input.lines[at].number,
                                          grouped(limits::members), grouped(limits::hex_size)));
            }
            Caption caption = caption_above(input.lines, at, *block);
            claim(input.lines.subspan(at, block->lines));
            if (!resumed || caption.log) {
                found.push_back({.caption = std::move(caption),
                                 .line = input.lines[at].number,
                                 .words = block->words});
            }
            FoundBlock& whole = found.back();
            whole.bytes.add(block->bytes);
            whole.broken_line =
                whole.broken_line ? whole.broken_line : broken_row_after(input.lines.subspan(next));
            whole.resumes_at = block->offsets ? std::optional(next) : std::nullopt;
        }
        at += block->lines;
    }
    return found;
}

}  // namespace

std::vector<Part> read_hex(const Input& input) {
    std::vector<FoundBlock> blocks = find_blocks(input);
    const auto unnamed = std::count_if(blocks.begin(), blocks.end(), [](const FoundBlock& block) {
        return !block.caption.log && !name_by_content(block.bytes);
    });
    std::vector<Part> parts;
    for (FoundBlock& block : blocks) {
        Part& part = parts.emplace_back(
            Part{.tool = block.caption.tool, .line = block.line, .device = block.caption.device});
        // One name cannot serve several blocks.
        auto named =
            blocks.size() == 1 ? name_bytes(block.bytes, input) : name_by_content(block.bytes);
        if (!named && unnamed == 1) {
            named = name_bytes(block.bytes, input);
        }
        if (block.caption.log) {
            named = NamedBytes{*block.caption.log};
        }
        if (named && has_swapped_words(block, named->log)) {
            part.evidence.notices.push_back(
                {.kind = Notice::Kind::layout_unread,
                 .line = block.line,
                 .text = fmt::format("The hex dump at line {} seems to have the two bytes of each "
                                     "word in the other order than its layout usually has. Dump it "
                                     "again in single bytes, as \"xxd -g1\" does.",
                                     block.line)});
        } else if (named) {
            const LogBytes bytes =
                placed(named->log, block.bytes.shifted(block.caption.first_page * page_size));
            add_bytes(part, named->log, bytes, block.line).note = named->note;
        } else {
            const std::string possible = possible_logs(block.bytes);
            part.evidence.notices.push_back(
                {.kind = Notice::Kind::layout_unread,
                 .line = block.line,
                 .text = fmt::format("The hex dump at line {} does not say which log it is. {}{}{}",
                                     block.line, possible, possible.empty() ? "" : " ",
                                     unnamed == 1 ? "Name it with --log."
                                                  : "Save each dump in a file named after its "
                                                    "log, such as gpl-03.txt.")});
        }
        if (named && block.broken_line) {
            part.evidence.notices.push_back(
                {.kind = Notice::Kind::log_truncated,
                 .log = named->log,
                 .line = block.broken_line,
                 .text = fmt::format("The hex dump breaks off at line {}.", *block.broken_line)});
        }
    }
    return parts;
}

}  // namespace dw::dumps
