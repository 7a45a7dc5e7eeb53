#pragma once

// The running record of an acquisition. Evidence is made from nothing else, so a journal that a
// crash left behind gives all that the finished run would have known at that point.
//
// Stored form, "diskwitness-journal/1": one entry a line, as the SHA-256 of a JSON object, a
// space, and that object. Zero bytes after the last line are room that was set aside.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/acquire/outcome.hpp"

namespace dw::acquire {

struct Opening {
    CaseDetails case_details;
    std::string tool;
    std::string device;
    std::string host;
    std::string kernel;
    std::string bridge;
    UtcTime started;
    bool clearing_logs = false;
    std::vector<LogId> extra_logs;
};

struct Request {
    Operation operation{};
    std::optional<LogId> log;
    Range range;
    std::size_t log_length = 0;  // of the whole log; 0 if unknown
    bool closing = false;        // a second look at counters, not a read of the log itself
    Bytes cdb;
    UtcTime time;
};

struct Exchange {
    Request request;
    Outcome outcome;
};

// What the exchanges cannot show about a log, such as why it was not asked for.
struct LogNote {
    LogId log;
    std::optional<Availability> availability;
    std::string text;
};

struct Ending {
    UtcTime time;
    std::string interruption;  // a clause; empty if the procedure ran to its end
};

struct Journal {
    Opening opening;
    std::vector<Exchange> exchanges;
    std::vector<LogNote> notes;
    std::vector<std::string> effects;
    std::optional<Ending> ending;
    std::size_t damaged_lines = 0;  // left out, a cut-off last line included
};

// `number` counts the exchanges from 0, and pairs a reply with its request.
[[nodiscard]] std::string journal_line(const Opening& opening);
[[nodiscard]] std::string journal_line(std::size_t number, const Request& request);
[[nodiscard]] std::string journal_line(std::size_t number, const Outcome& outcome);
[[nodiscard]] std::string journal_line(const LogNote& note);
[[nodiscard]] std::string journal_line(const std::string& effect);
[[nodiscard]] std::string journal_line(const Ending& ending);

// Throws Failure (unusable) if the text is no journal. `name` is for messages.
[[nodiscard]] Journal parse_journal(std::string_view text, std::string_view name);

// Where the lines go. Both calls throw Failure (io).
class JournalStore {
public:
    virtual ~JournalStore() = default;

    // Sets aside room for this many more bytes.
    virtual void reserve(std::size_t bytes) = 0;

    // Returns once the line would survive a power cut.
    virtual void append(std::string_view line) = 0;
};

}  // namespace dw::acquire
