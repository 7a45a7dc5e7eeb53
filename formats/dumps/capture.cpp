#include "formats/dumps/capture.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {

bool Capture::holds(LogId log) const {
    const LogRecord* record = find_log(part_.evidence, log);
    return record != nullptr && record->availability == Availability::present;
}

void Capture::present(LogId log, std::uint32_t line, std::string note) {
    if (!holds(log)) {
        put_log(evidence(),
                {.id = log, .basis = Basis::decoded, .note = std::move(note), .line = line});
    }
}

void Capture::absent(LogId log, Availability why, std::string note, std::uint32_t line) {
    put_log(evidence(), {.id = log,
                         .basis = Basis::decoded,
                         .availability = why,
                         .note = std::move(note),
                         .line = line});
}

void Capture::give_up(LogId log, std::uint32_t line) {
    absent(log, Availability::unreadable,
           "The dump names this log, but its content is missing or was not read.", line);
}

void Capture::add(Notice notice) {
    auto& notices = evidence().notices;
    const bool repeated = std::any_of(notices.begin(), notices.end(), [&](const Notice& other) {
        return other.kind == notice.kind && other.log == notice.log;
    });
    if (!repeated) {
        notices.push_back(std::move(notice));
    }
}

void Capture::unread(std::optional<LogId> log, std::uint32_t line) {
    add({.kind = Notice::Kind::layout_unread,
         .log = log,
         .line = line,
         .text = fmt::format("Line {} is in a layout that diskwitness does not read, so entries "
                             "may be missing. The text itself is kept as it came.",
                             line)});
}

void Capture::cut_off(std::optional<LogId> log, std::uint32_t line) {
    add({.kind = Notice::Kind::log_truncated,
         .log = log,
         .line = line,
         .text = fmt::format("smartctl's output breaks off at line {}. Only what is whole was "
                             "read, and nothing is known of the rest.",
                             line)});
}

std::string quoting_smartctl(std::string_view text) {
    std::string sentence = "smartctl printed \"";
    for (Scanner scan(text.substr(0, 200)); !scan.done();) {
        sentence += scan.word();
        sentence += scan.done() ? "" : " ";
    }
    return sentence + (sentence.back() == '.' ? "\"" : "\".");
}

}  // namespace dw::dumps
