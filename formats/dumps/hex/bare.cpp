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
        Scanner scan(words[i]);
        if (scan.take(name) || scan.take(letter)) {
            scan.take("=");
            return scan.done() && i + 1 < words.size() ? words[i + 1] : scan.rest();
        }
    }
    return std::nullopt;
}

void read_gplog_call(const std::vector<std::string_view>& words, Caption& caption) {
    caption.tool = "sg_sat_read_gplog";
    const auto address =
        fit<std::uint8_t>(sg_number(option_value(words, "--log", "-L").value_or("0")));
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

LogBytes from_page(const LogBytes& bytes, std::size_t page) {
    LogBytes moved;
    for (const LogBytes::Extent& extent : bytes.extents()) {
        moved.add(page * page_size + extent.offset, extent.bytes);
    }
    return moved;
}

struct FoundBlock {
    LogBytes bytes;
    Caption caption;
    std::uint32_t line = 0;
    std::optional<std::uint32_t> broken_line;
};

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
        if (block->bytes.size() >= smallest_block || whole_file) {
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
            found.push_back({std::move(block->bytes), std::move(caption), input.lines[at].number,
                             broken_row_after(input.lines.subspan(at + block->lines))});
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
        if (named) {
            const LogBytes bytes =
                placed(named->log, from_page(block.bytes, block.caption.first_page));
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
