#include "analyzer/acquire/journal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/base/failure.hpp"
#include "formats/base/json_reader.hpp"
#include "formats/base/json_writer.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw::acquire {
namespace {

constexpr std::string_view journal_format = "diskwitness-journal/1";
constexpr std::size_t hash_digits = 64;

class EntryWriter : public JsonWriter {
public:
    explicit EntryWriter(std::string_view kind) : JsonWriter(Layout::one_line) {
        begin_object().field("entry", kind);
    }

    [[nodiscard]] std::string line() {
        const std::string json = end_object().finish();
        return fmt::format("{} {}", sha256_hex(as_bytes(trim(json))), json);
    }
};

class EntryReader {
public:
    EntryReader(std::string_view json, std::string place)
        : place_(std::move(place)), document_(json, place_) {}

    [[nodiscard]] JsonValue operator[](std::string_view name) const {
        return document_.root()[name];
    }

    template <typename T>
    [[nodiscard]] T required(std::optional<T> value, std::string_view name) const {
        if (!value) {
            throw Failure(FailureKind::unusable,
                          fmt::format("{}: \"{}\" is missing or invalid", place_, name));
        }
        return *std::move(value);
    }
    [[nodiscard]] std::string text(std::string_view name) const {
        return std::string(required((*this)[name].as_string(), name));
    }
    [[nodiscard]] std::uint64_t number(std::string_view name) const {
        return required((*this)[name].as_unsigned(), name);
    }
    [[nodiscard]] std::size_t size(std::string_view name) const {
        const std::uint64_t value = number(name);
        return required(value <= limits::unpacked_size ? std::optional(value) : std::nullopt, name);
    }
    [[nodiscard]] bool flag(std::string_view name) const {
        return required((*this)[name].as_bool(), name);
    }
    template <typename Parse>
    [[nodiscard]] auto parsed(std::string_view name, Parse parse) const {
        return required(parse(text(name)), name);
    }

private:
    std::string place_;
    JsonDocument document_;
};

std::optional<Operation> parse_operation(std::string_view name) {
    for (const AllowedCommand& allowed : allow_list()) {
        if (allowed.name == name) {
            return allowed.operation;
        }
    }
    return std::nullopt;
}

std::optional<Availability> parse_availability(std::string_view name) {
    using enum Availability;
    for (const Availability availability : {present, unsupported, unreadable, not_attempted}) {
        if (to_string(availability) == name) {
            return availability;
        }
    }
    return std::nullopt;
}

Opening read_opening(const EntryReader& entry) {
    Opening opening{
        .case_details = {entry.text("case"), entry.text("item"), entry.text("examiner"),
                         entry.text("notes")},
        .tool = entry.text("tool"),
        .device = entry.text("device"),
        .host = entry.text("host"),
        .kernel = entry.text("kernel"),
        .bridge = entry.text("bridge"),
        .started = entry.parsed("time", parse_iso8601),
        .clearing_logs = entry.flag("clearing_logs"),
    };
    for (const JsonValue& log : entry["extra_logs"].items()) {
        opening.extra_logs.push_back(
            entry.required(parse_log_id(log.as_string().value_or("")), "extra_logs"));
    }
    return opening;
}

Request read_request(const EntryReader& entry) {
    Request request{
        .operation = entry.parsed("command", parse_operation),
        .range = {entry.size("offset"), entry.size("length")},
        .log_length = entry.size("log_length"),
        .closing = entry.flag("closing"),
        .cdb = entry.parsed("cdb", from_hex),
        .time = entry.parsed("time", parse_iso8601),
    };
    if (entry["log"].exists()) {
        request.log = entry.parsed("log", parse_log_id);
    }
    return request;
}

Outcome read_outcome(const EntryReader& entry) {
    return {
        .status = entry.parsed("status", parse_status),
        .detail = entry.text("detail"),
        .microseconds = entry.number("microseconds"),
        .sense = entry.parsed("sense", from_hex),
        .data = entry.parsed("data", from_hex),
    };
}

LogNote read_note(const EntryReader& entry) {
    LogNote note{.log = entry.parsed("log", parse_log_id), .text = entry.text("text")};
    if (entry["availability"].exists()) {
        note.availability = entry.parsed("availability", parse_availability);
    }
    return note;
}

// Nothing for a line that was cut off or has changed since it was written.
std::optional<std::string_view> checked_json(std::string_view line) {
    if (line.size() <= hash_digits + 1) {
        return std::nullopt;
    }
    const std::string_view json = trim(line.substr(hash_digits + 1));
    return line.starts_with(sha256_hex(as_bytes(json))) ? std::optional(json) : std::nullopt;
}

}  // namespace

std::string journal_line(const Opening& opening) {
    EntryWriter entry("opening");
    entry.field("format", journal_format)
        .field("tool", opening.tool)
        .field("time", opening.started)
        .field("case", opening.case_details.case_number)
        .field("item", opening.case_details.item)
        .field("examiner", opening.case_details.examiner)
        .field("notes", opening.case_details.notes)
        .field("device", opening.device)
        .field("host", opening.host)
        .field("kernel", opening.kernel)
        .field("bridge", opening.bridge)
        .field("clearing_logs", opening.clearing_logs);
    entry.key("extra_logs").begin_array();
    for (const LogId log : opening.extra_logs) {
        entry.value(to_string(log));
    }
    entry.end_array();
    return entry.line();
}

std::string journal_line(std::size_t number, const Request& request) {
    EntryWriter entry("request");
    entry.field("number", number)
        .field("time", request.time)
        .field("command", allowed_command(request.operation).name)
        .field("cdb", to_hex(request.cdb))
        .field("offset", request.range.offset)
        .field("length", request.range.length)
        .field("log_length", request.log_length)
        .field("closing", request.closing);
    if (request.log) {
        entry.field("log", to_string(*request.log));
    }
    return entry.line();
}

std::string journal_line(std::size_t number, const Outcome& outcome) {
    EntryWriter entry("reply");
    entry.field("number", number)
        .field("status", to_string(outcome.status))
        .field("detail", outcome.detail)
        .field("microseconds", outcome.microseconds)
        .field("sense", to_hex(outcome.sense))
        .field("data", to_hex(outcome.data));
    return entry.line();
}

std::string journal_line(const LogNote& note) {
    EntryWriter entry("note");
    entry.field("log", to_string(note.log)).field("text", note.text);
    if (note.availability) {
        entry.field("availability", to_string(*note.availability));
    }
    return entry.line();
}

std::string journal_line(const std::string& effect) {
    EntryWriter entry("effect");
    entry.field("text", effect);
    return entry.line();
}

std::string journal_line(const Ending& ending) {
    EntryWriter entry("ending");
    entry.field("time", ending.time).field("interruption", ending.interruption);
    return entry.line();
}

Journal parse_journal(std::string_view text, std::string_view name) {
    const std::vector<std::string_view> lines = split(trim(text), '\n');
    const auto first = lines.empty() ? std::nullopt : checked_json(lines.front());
    if (!first) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} is not the journal of an acquisition, or its first line is "
                                  "damaged",
                                  name));
    }
    const EntryReader header(*first, fmt::format("{}, line 1", name));
    if (const std::string format = header.text("format"); format != journal_format) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} has the format \"{}\", and this version reads only \"{}\"",
                                  name, printable(format), journal_format));
    }
    Journal journal{.opening = read_opening(header)};
    std::uint64_t next = 0;  // the number of the next request
    bool awaiting = false;   // the reply to the last one
    bool lines_lost = false;
    for (std::size_t index = 1; index < lines.size(); ++index) {
        const auto json = checked_json(lines[index]);
        if (!json) {
            ++journal.damaged_lines;
            continue;
        }
        const EntryReader entry(*json, fmt::format("{}, line {}", name, index + 1));
        const std::string kind = entry.text("entry");
        if (kind == "request") {
            lines_lost |= awaiting || entry.number("number") != next;
            journal.exchanges.push_back({read_request(entry)});
            next = entry.number("number") + 1;
            awaiting = true;
        } else if (kind == "reply" && awaiting && entry.number("number") + 1 == next) {
            journal.exchanges.back().outcome = read_outcome(entry);
            awaiting = false;
        } else if (kind == "note") {
            journal.notes.push_back(read_note(entry));
        } else if (kind == "effect") {
            journal.effects.push_back(entry.text("text"));
        } else if (kind == "ending") {
            lines_lost |= awaiting;
            journal.ending = {entry.parsed("time", parse_iso8601), entry.text("interruption")};
        } else {
            ++journal.damaged_lines;
        }
    }
    if (lines_lost && journal.damaged_lines == 0) {
        journal.damaged_lines = 1;
    }
    return journal;
}

}  // namespace dw::acquire
