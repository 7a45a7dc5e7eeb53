#pragma once

#include <functional>
#include <set>
#include <stdexcept>
#include <string>

#include "analyzer/acquire/journal.hpp"
#include "analyzer/acquire/transport.hpp"

namespace dw::acquire {

// Ends the procedure early. The message is a clause that says why.
class Interrupted : public std::runtime_error {
public:
    using runtime_error::runtime_error;
};

struct Observer {
    std::function<void(const Request&)> on_request;
    std::function<bool()> stop_requested;
};

// The only caller of a Transport. A command goes out only after the journal holds its request and
// room for its reply, and its reply is in the journal before anything else happens. Every call
// but `release_events` and `finish` may throw Interrupted.
class Session {
public:
    // Throws Failure (io) if the journal cannot be begun.
    Session(Transport& transport, JournalStore& store, Opening opening, Observer observer);

    // Throws std::logic_error for a clearing log that was not chosen, or was asked for before.
    Outcome send(const Command& command, std::size_t log_length = 0);

    // Reads the start of a log once more for its counters, if the first read gave that much.
    // Returns whether it did.
    bool read_closing(LogId log, std::size_t length);

    // Undoes an earlier command, so it is sent even after the journal or the run has failed.
    void release_events();

    void note(LogId log, std::string text);
    void skip(LogId log, Availability availability, std::string reason);
    void effect(std::string text);

    [[nodiscard]] Journal finish(std::string interruption) &&;

    [[nodiscard]] const Journal& journal() const { return journal_; }
    [[nodiscard]] std::size_t bytes_received() const { return bytes_received_; }

    Dialect dialect;

private:
    Outcome exchange(const Command& command, std::size_t log_length, bool closing);
    Outcome transmit(const Command& command, Request request);
    void write(const std::string& line, std::size_t room_after = 0);
    void write_if_possible(const std::string& line);

    Transport& transport_;
    JournalStore& store_;
    Observer observer_;
    Journal journal_;
    std::set<LogId> cleared_;
    std::size_t bytes_received_ = 0;
    unsigned timeouts_in_a_row_ = 0;
};

}  // namespace dw::acquire
