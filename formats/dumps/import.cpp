#include "formats/dumps/import.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <new>

#include "formats/base/limits.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/dumps/kind.hpp"
#include "formats/dumps/log_naming.hpp"
#include "formats/dumps/merge/drives.hpp"
#include "formats/dumps/merge/merge.hpp"
#include "formats/dumps/not_a_dump.hpp"
#include "formats/dumps/refusal.hpp"
#include "formats/dumps/text/command_line.hpp"
#include "formats/dumps/text/encoding.hpp"
#include "formats/dumps/text/json_in_text.hpp"
#include "formats/dumps/unpack.hpp"

namespace dw::dumps {
namespace {

using KindParts = std::vector<KindPart>;

// They are compared and copied for every part, so a line's worth of each would cost too much.
void shorten_labels(Part& part) {
    static constexpr std::size_t longest = 128;
    const auto shorten = [](std::string& label) { label.resize(std::min(label.size(), longest)); };
    shorten(part.tool);
    shorten(part.device);
    if (auto& time = part.evidence.acquisition.time) {
        shorten(time->zone);
    }
}

// A computer with a flat clock battery starts years in the past, and so would every date bound.
void drop_impossible_time(Part& part) {
    auto& time = part.evidence.acquisition.time;
    if (time && part.tool_made && time->clock + std::chrono::days{1} < *part.tool_made) {
        part.evidence.notices.push_back(
            {.kind = Notice::Kind::time_refuted,
             .line = part.line,
             .text = fmt::format("The dump is dated {}, before {} was made, so that date is false. "
                                 "It is not used; --acquired-at can give the true one.",
                                 to_iso8601(time->clock).substr(0, 10), part.tool)});
        time.reset();
    }
}

void read_kinds(Kind::Form form, const Input& input, KindParts& found, std::size_t document = 0) {
    for (const Kind& kind : kinds()) {
        if (kind.form != form || (form == Kind::Form::binary && !found.empty())) {
            continue;
        }
        for (Part& part : kind.read(input)) {
            shorten_labels(part);
            drop_impossible_time(part);
            found.push_back({kind.name, std::move(part), document});
        }
        if (found.size() > limits::members) {
            throw Failure(FailureKind::unusable,
                          fmt::format("{} holds more than the limit of {} dumps.", input.name,
                                      grouped(limits::members)));
        }
    }
}

void collect_documents(JsonValue value, std::vector<JsonValue>& documents) {
    if (value.is_object()) {
        documents.push_back(value);
    }
    for (const JsonValue item : value.items()) {
        collect_documents(item, documents);
    }
}

// `smartctl --json=o` embeds its text, which alone holds hex dumps and some warnings.
std::vector<Line> embedded_lines(JsonValue root) {
    std::vector<Line> lines;
    for (const JsonValue item : root["smartctl"]["output"].items()) {
        if (const std::string_view text = trim(item.as_string().value_or("")); !text.empty()) {
            lines.push_back({text, item.line()});
        }
    }
    if (!lines.empty()) {
        lines.back().end = Line::End::blank_line;
    }
    return lines;
}

// A prompt between two documents names the device that nvme-cli's JSON leaves out.
std::string device_above(Lines lines, std::uint32_t number) {
    const auto first = std::ranges::lower_bound(lines, number, {}, &Line::number);
    return first == lines.begin() || std::prev(first)->claimed ? ""
                                                               : device_in(std::prev(first)->text);
}

void read_documents(const Input& input, KindParts& found) {
    std::size_t number = 0;
    for (const JsonValue root : input.json) {
        const std::size_t first = found.size();
        std::vector<Line> lines = embedded_lines(root);
        const Input document{input.name, input.file_name, input.named_log, {}, lines, {root}};
        read_kinds(Kind::Form::json, document, found, ++number);
        if (!lines.empty()) {
            read_kinds(Kind::Form::text, document, found, number);
        }
        for (KindPart& part : std::span(found).subspan(first)) {
            part.part.line = root.line();
            if (part.part.device.empty()) {
                part.part.device = device_above(input.lines, root.line());
            }
        }
    }
}

bool has_words(const Line& line) {
    return line.text.find_first_not_of("[]{}, \t") != std::string_view::npos;
}

// Brackets in a note above a capture are no reason to refuse the capture.
void read_json(Text& text, Input& input, std::optional<JsonDocument>& json, KindParts& found) {
    const auto content = take_json(text);
    if (!content) {
        return;
    }
    try {
        json.emplace(*content, input.name);
    } catch (const Failure&) {
        for (Line& line : input.lines) {
            line.claimed = false;
        }
        if (contains(*content, "\":") ||
            std::none_of(input.lines.begin(), input.lines.end(), has_words)) {
            throw;
        }
        return;
    }
    collect_documents(json->root(), input.json);
    read_documents(input, found);
}

bool names_a_log(const KindPart& part) {
    return !part.part.evidence.logs.empty();
}

struct Contents {
    KindParts parts;
    std::vector<Notice> notices;  // of the file as a whole
};

Contents read_sector_file(const Input& input) {
    Contents contents;
    if (input.bytes.empty()) {
        const LogId log = log_of_file_name(input.file_name).value_or(LogId{});
        contents.parts.push_back(
            {"raw",
             {.evidence = {.protocol = log.is_nvme() ? Protocol::nvme : Protocol::ata,
                           .logs = {record_of_sector_file(log, {})}}}});
    } else {
        read_kinds(Kind::Form::binary, input, contents.parts);
    }
    return contents;
}

Contents read_dump(Input input) {
    const std::optional<Bytes> unpacked = unpack(input.bytes, input.name);
    input.bytes = unpacked ? *unpacked : input.bytes;
    refuse_images(input.bytes.first(std::min(input.bytes.size(), head_size)), input.bytes.size(),
                  input.name);
    KindParts found;
    std::optional<Text> text;
    std::optional<JsonDocument> json;
    const bool is_text = looks_like_text(input.bytes);
    if (is_text) {
        input.lines = text.emplace(input.bytes, input.name).lines();
        read_json(*text, input, json, found);
        read_kinds(Kind::Form::text, input, found);
    }
    // A log that is filled with FFh, or with letters, has no control characters either.
    const bool filled = is_text && input.bytes.size() % page_size == 0 &&
                        (log_of_exact_name(input.file_name) ||
                         (input.lines.size() == 1 && !is_valid_utf8(as_text(input.bytes))));
    if (found.empty() && !input.bytes.empty() && (!is_text || filled)) {
        read_kinds(Kind::Form::binary, input, found);
    }
    if (std::any_of(found.begin(), found.end(), names_a_log)) {
        return {std::move(found), scsi_notices(input)};
    }
    for (const KindPart& part : found) {
        if (const auto& notices = part.part.evidence.notices; !notices.empty()) {
            throw Failure(FailureKind::unusable, fmt::format("{} holds no log that can be read. {}",
                                                             input.name, notices.front().text));
        }
    }
    throw NotADump(why_refused(input));
}

void add_once(std::vector<std::string>& names, std::string_view name) {
    constexpr std::size_t most = 16;
    if (!name.empty() && names.size() < most &&
        std::find(names.begin(), names.end(), name) == names.end()) {
        names.emplace_back(name);
    }
}

Evidence drive_of(KindParts parts, SourceFile source) {
    std::vector<std::string> kind_names;
    std::vector<std::string> tools;
    for (const KindPart& part : parts) {
        add_once(kind_names, part.kind);
        add_once(tools, part.part.tool);
    }
    source.kind = join(kind_names, "+");
    source.tool = join(tools, ", ");
    std::vector<Evidence> pieces;
    for (KindPart& part : parts) {
        Evidence& piece = pieces.emplace_back(std::move(part.part.evidence));
        piece.sources = {source};
        for (LogRecord& log : piece.logs) {
            log.source = 0;
        }
        for (Notice& notice : piece.notices) {
            notice.source = 0;
        }
    }
    return merge(std::move(pieces));
}

std::vector<Evidence> drives_in_file(SourceFile source, const std::string& name) {
    const Input input{name, source.name, source.named_log, *source.content};
    auto [parts, notices] =
        holds_sector_bytes(source.name, input.bytes) ? read_sector_file(input) : read_dump(input);
    for (KindPart& part : parts) {
        decode_logs(part.part.evidence);
    }
    if (source.sha256.empty()) {
        source.sha256 = sha256_hex(*source.content);
    }
    std::vector<Evidence> drives;
    for (KindParts& group : group_by_drive(std::move(parts))) {
        source.drive = static_cast<std::uint32_t>(drives.size());
        std::ranges::copy(notices, std::back_inserter(group.front().part.evidence.notices));
        drives.push_back(drive_of(std::move(group), source));
    }
    return drives;
}

}  // namespace

LogRecord record_of_sector_file(LogId log, Bytes content) {
    if (content.empty()) {
        return {.id = log, .availability = Availability::unreadable, .note = "Its file is empty."};
    }
    return {.id = log, .bytes = placed(log, LogBytes(std::move(content)))};
}

bool holds_sector_bytes(std::string_view name, ByteSpan content) {
    const auto log = log_of_file_name(name);
    if (!log || content.size() > limits::log_size) {
        return false;
    }
    // A host may keep anything in logs 80h to 9Fh, another drive's dump included.
    if (log->has_ata_address() && log->address >> 5 == 4 && content.size() % page_size == 0) {
        return true;
    }
    // A page filled with FFh has no control characters either, but is not UTF-8 or UTF-16.
    const std::string_view text = as_text(content);
    const bool marked = text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff");
    return content.empty() || (!compression_of(content) &&
                               !(looks_like_text(content) && (marked || is_valid_utf8(text))));
}

std::vector<Evidence> import_file(SourceFile source, std::string_view shown_name) {
    const std::string name = printable(shown_name);
    try {
        return drives_in_file(std::move(source), name);
    } catch (const std::bad_alloc&) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} is past the limit of the memory that is available.", name));
    }
}

}  // namespace dw::dumps
