#include "analyzer/acquire/log_reader.hpp"

#include <algorithm>
#include <vector>

#include "analyzer/acquire/readings.hpp"
#include "formats/base/limits.hpp"

namespace dw::acquire {
namespace {

// What keeps a journal, which holds hex, within the size of file that can be read back.
constexpr std::size_t acquisition_budget = 64 * limits::mebibyte;

// A dying drive has few commands left in it, and other logs are waiting.
constexpr unsigned most_slow_failures = 3;
constexpr std::uint64_t slow_microseconds = 2'000'000;

// Each refusal may push an entry into the drive's own error log; on NVMe it usually does.
constexpr unsigned most_failures_from_the_start = 8;
constexpr unsigned most_failures_in_a_row = 64;
constexpr unsigned most_nvme_failures_in_a_row = 4;

constexpr std::size_t most_single_rereads = 8;

class LogReader {
public:
    LogReader(Session& session, LogId log, const LogShape& shape)
        : session_(session), log_(log), shape_(shape) {}

    void read() {
        if (shape_.length_unknown) {
            read_until_refused();
        } else if (shape_.whole) {
            attempt_twice({0, shape_.length});
        } else if (shape_.chunk == 0) {
            read_longest_start();
        } else {
            read_in_chunks();
        }
    }

    // Returns whether any command was sent.
    bool read_doubtful_pages_again(const LogBytes& bytes) {
        std::vector<std::size_t> bad_checksums;
        std::vector<std::size_t> repeats;
        for (std::size_t number = 0; number < bytes.pages(); ++number) {
            if (const auto page = bytes.page(number)) {
                if (fails_checksum(log_, number, *page)) {
                    bad_checksums.push_back(number);
                } else if (repeats_first_page(log_, bytes, number, *page)) {
                    repeats.push_back(number);
                }
            }
        }
        failures_in_a_row_ = 0;
        read_again(bad_checksums);
        // Some bridges fill a long transfer with its first page, but get single pages right.
        for (const std::size_t number : repeats) {
            if (shape_.chunk == 0 || given_up()) {
                break;
            }
            const Outcome again = attempt({number * page_size});
            if (!again.ok() || repeats_first_page(log_, bytes, number, ByteView(again.data))) {
                break;
            }
        }
        return !bad_checksums.empty() || !repeats.empty();
    }

private:
    Outcome attempt(Range range) {
        Outcome outcome = session_.send(Command::read(log_, range, session_.dialect),
                                        shape_.length_unknown ? 0 : shape_.length);
        const bool slow =
            outcome.status == Status::timeout || outcome.microseconds > slow_microseconds;
        slow_failures_ += !outcome.ok() && slow ? 1U : 0U;
        failures_in_a_row_ = outcome.ok() ? 0 : failures_in_a_row_ + 1;
        any_success_ = any_success_ || outcome.ok();
        return outcome;
    }

    // A refusal is final; any other failure may be passing.
    Outcome attempt_twice(Range range) {
        Outcome outcome = attempt(range);
        const bool refused = outcome.status == Status::aborted ||
                             outcome.status == Status::rejected ||
                             outcome.status == Status::no_pass_through;
        return outcome.ok() || refused || given_up() ? outcome : attempt(range);
    }

    [[nodiscard]] bool given_up() const {
        const unsigned ata_limit =
            any_success_ ? most_failures_in_a_row : most_failures_from_the_start;
        return slow_failures_ >= most_slow_failures ||
               failures_in_a_row_ >= (log_.is_nvme() ? most_nvme_failures_in_a_row : ata_limit);
    }

    [[nodiscard]] Range clipped(std::size_t offset, std::size_t length) const {
        return {offset, std::min(length, shape_.length - offset)};
    }

    void read_until_refused() {
        std::size_t offset = 0;
        while (offset < shape_.length && attempt_twice({offset}).ok()) {
            offset += page_size;
        }
    }

    // Without a starting page, the most that can be had is the longest start that succeeds.
    void read_longest_start() {
        const auto succeeds = [this](std::size_t pages) {
            return attempt_twice(clipped(0, pages * page_size)).ok();
        };
        std::size_t failing = (shape_.length + page_size - 1) / page_size;
        if (succeeds(failing) || failing == 1 || given_up() || !succeeds(1)) {
            return;
        }
        for (std::size_t working = 1; working + 1 < failing && !given_up();) {
            const std::size_t middle = (working + failing) / 2;
            (succeeds(middle) ? working : failing) = middle;
        }
    }

    void read_in_chunks() {
        std::size_t chunk = shape_.chunk;
        unsigned chunks_too_long = 0;
        for (std::size_t offset = shape_.start; offset < shape_.length && !given_up();) {
            const Range range = clipped(offset, chunk);
            offset = range.end();
            if (range.length <= page_size) {
                attempt_twice(range);
            } else if (const Outcome outcome = attempt(range); !outcome.ok()) {
                const std::size_t arrived = outcome.data.size() / page_size * page_size;
                // If single pages work where chunks do not, the fault is the bridge's.
                if (read_singly(range.offset + arrived, range.end()) && ++chunks_too_long == 2) {
                    chunk = page_size;
                }
            }
        }
    }

    // Returns whether every page arrived.
    bool read_singly(std::size_t offset, std::size_t end) {
        bool whole = true;
        for (; offset < end && !given_up(); offset += page_size) {
            whole = attempt(clipped(offset, page_size)).ok() && whole;
        }
        return whole;
    }

    // Some firmware gets the checksum of thousands of pages wrong; those go in runs.
    void read_again(const std::vector<std::size_t>& pages) {
        if (pages.empty()) {
            return;
        }
        if (shape_.chunk == 0) {
            attempt({0, (pages.back() + 1) * page_size});
            return;
        }
        const bool in_runs = pages.size() > most_single_rereads && !shape_.length_unknown;
        for (std::size_t index = 0; index < pages.size() && !given_up();) {
            Range run{pages[index++] * page_size};
            while (in_runs && index < pages.size() && pages[index] * page_size == run.end() &&
                   run.length < shape_.chunk) {
                run.length += page_size;
                ++index;
            }
            if (!attempt(run).ok() && run.length > page_size) {
                read_singly(run.offset, run.end());
            }
        }
    }

    Session& session_;
    LogId log_;
    LogShape shape_;
    unsigned slow_failures_ = 0;
    unsigned failures_in_a_row_ = 0;
    bool any_success_ = false;
};

}  // namespace

LogBytes read_log(Session& session, LogId log, const LogShape& shape) {
    if (session.bytes_received() + shape.length > acquisition_budget) {
        session.skip(log, Availability::not_attempted,
                     "It would take the acquisition past its limit of 64 MiB.");
        return {};
    }
    if (is_clearing_log(log)) {
        const std::size_t length = std::min(shape.length, shape.chunk);
        session.send(Command::read(log, {0, length}, session.dialect), shape.length);
        return readings_of(session.journal(), log).best;
    }
    LogReader reader(session, log, shape);
    reader.read();
    LogBytes bytes = readings_of(session.journal(), log).best;
    if (reader.read_doubtful_pages_again(bytes)) {
        bytes = readings_of(session.journal(), log).best;
    }
    return bytes;
}

}  // namespace dw::acquire
