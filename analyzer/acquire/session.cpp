#include "analyzer/acquire/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "analyzer/io/clock.hpp"
#include "formats/base/failure.hpp"

namespace dw::acquire {
namespace {

// More than any one log is allowed, so that one bad log does not end the acquisition.
constexpr unsigned most_timeouts_in_a_row = 8;

// Besides the data in hex: sense bytes, the notes that may follow, and the ending.
constexpr std::size_t reply_overhead = 8192;

Request request_for(const Command& command, std::size_t log_length, bool closing) {
    return {
        .operation = command.allowed().operation,
        .log = command.log(),
        .range = command.range(),
        .log_length = log_length,
        .closing = closing,
        .cdb = Bytes(command.block().begin(), command.block().end()),
        .time = real_time(),
    };
}

}  // namespace

Session::Session(Transport& transport, JournalStore& store, Opening opening, Observer observer)
    : transport_(transport),
      store_(store),
      observer_(std::move(observer)),
      journal_{.opening = std::move(opening)} {
    store_.append(journal_line(journal_.opening));
}

Outcome Session::send(const Command& command, std::size_t log_length) {
    return exchange(command, log_length, false);
}

bool Session::read_closing(LogId log, std::size_t length) {
    const bool was_read = std::any_of(
        journal_.exchanges.begin(), journal_.exchanges.end(), [&](const Exchange& earlier) {
            return earlier.request.log == log && earlier.outcome.ok() &&
                   earlier.request.range.end() >= length;
        });
    if (was_read) {
        exchange(Command::read(log, {0, length}, dialect), 0, true);
    }
    return was_read;
}

Outcome Session::exchange(const Command& command, std::size_t log_length, bool closing) {
    if (observer_.stop_requested && observer_.stop_requested()) {
        throw Interrupted("the program was told to stop");
    }
    if (const auto log = command.log(); log && is_clearing_log(*log)) {
        if (!journal_.opening.clearing_logs || !cleared_.insert(*log).second) {
            throw std::logic_error("a log that reading destroys is read once, and only by choice");
        }
    }
    Request request = request_for(command, log_length, closing);
    const std::size_t number = journal_.exchanges.size();
    write(journal_line(number, request), 2 * command.range().length + reply_overhead);
    Outcome outcome = transmit(command, std::move(request));
    write(journal_line(number, outcome));

    timeouts_in_a_row_ = outcome.status == Status::timeout ? timeouts_in_a_row_ + 1 : 0;
    if (outcome.status == Status::disconnected || outcome.status == Status::denied) {
        throw Interrupted(explain(outcome));
    }
    if (timeouts_in_a_row_ >= most_timeouts_in_a_row) {
        throw Interrupted(
            fmt::format("the drive did not answer {} commands in a row", timeouts_in_a_row_));
    }
    return outcome;
}

void Session::release_events() {
    const Command command = Command::of(Operation::nvme_release_events, dialect);
    for (int attempt = 0; attempt < 2; ++attempt) {
        Request request = request_for(command, 0, false);
        const std::size_t number = journal_.exchanges.size();
        write_if_possible(journal_line(number, request));
        const Outcome outcome = transmit(command, std::move(request));
        write_if_possible(journal_line(number, outcome));
        if (outcome.ok()) {
            return;
        }
    }
}

Outcome Session::transmit(const Command& command, Request request) {
    if (observer_.on_request) {
        observer_.on_request(request);
    }
    const auto began = std::chrono::steady_clock::now();
    Reply reply = transport_.send(command);
    const auto took = std::chrono::steady_clock::now() - began;

    Outcome outcome = interpret(command, std::move(reply));
    outcome.microseconds = static_cast<std::uint64_t>(took / std::chrono::microseconds(1));
    bytes_received_ += outcome.data.size();
    journal_.exchanges.push_back({std::move(request), outcome});
    return outcome;
}

void Session::note(LogId log, std::string text) {
    journal_.notes.push_back({.log = log, .text = std::move(text)});
    write(journal_line(journal_.notes.back()));
}

void Session::skip(LogId log, Availability availability, std::string reason) {
    journal_.notes.push_back({log, availability, std::move(reason)});
    write(journal_line(journal_.notes.back()));
}

void Session::effect(std::string text) {
    journal_.effects.push_back(std::move(text));
    write(journal_line(journal_.effects.back()));
}

Journal Session::finish(std::string interruption) && {
    journal_.ending = {real_time(), std::move(interruption)};
    write_if_possible(journal_line(*journal_.ending));
    return std::move(journal_);
}

void Session::write(const std::string& line, std::size_t room_after) {
    try {
        store_.reserve(line.size() + room_after);
        store_.append(line);
    } catch (const Failure& failure) {
        throw Interrupted(failure.what());
    }
}

void Session::write_if_possible(const std::string& line) {
    try {
        store_.append(line);
    } catch (const Failure&) {
        // The journal in memory has the entry, and is the one that is sealed first.
    }
}

}  // namespace dw::acquire
