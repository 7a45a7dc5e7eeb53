#include "analyzer/acquire/nvme_procedure.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/acquire/log_reader.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"
#include "formats/nvme/decode.hpp"
#include "formats/nvme/event_log.hpp"
#include "formats/nvme/identify.hpp"

namespace dw::acquire {
namespace {

constexpr std::size_t longest_event_log = 32 * limits::mebibyte;

// The reply holds the header of the persistent event log.
Outcome establish_event_context(Session& session) {
    const Command command = Command::of(Operation::nvme_establish_events, session.dialect);
    Outcome outcome = session.send(command);
    if (outcome.ok()) {
        return outcome;
    }
    constexpr std::uint16_t sequence_error = 0x00c;
    if (outcome.sense.size() == 2 && (ByteView(outcome.sense).u16(0) & 0x7ff) == sequence_error) {
        session.effect(
            "The controller already held a snapshot of the persistent event log, left by another "
            "reader. It was dropped to make a fresh one.");
    }
    session.release_events();
    return session.send(command);
}

class NvmeProcedure {
public:
    NvmeProcedure(Session& session, const nvme::Controller& controller)
        : session_(session), controller_(controller) {}

    void run() {
        session_.dialect.retain_events = nvme::retains_events(controller_);
        // A refused command pushes an entry into the error log. So that log comes first, and no
        // log is asked for that the controller does not claim.
        take(nvme::error_log_id, std::size_t{64} * controller_.error_slots.value_or(1));
        for (const LogId log : {nvme::health_log_id, nvme::firmware_log_id, nvme::self_test_log_id,
                                nvme::sanitize_log_id}) {
            if (claimed(log)) {
                take(log, nvme::fixed_size(log).value_or(page_size));
            }
        }
        read_log(session_, LogId::nvme_namespace(), {.length = nvme::identify_size, .whole = true});
        if (claimed(nvme::event_log_id)) {
            take_events();
        }
        session_.read_closing(nvme::health_log_id, page_size);
    }

private:
    bool claimed(LogId log) {
        const bool supported = nvme::keeps_log(controller_, log).value_or(false);
        if (!supported) {
            session_.skip(log, Availability::unsupported,
                          "The controller says that it does not keep this log.");
        }
        return supported;
    }

    // MDTS counts in memory pages, which are at least 4 KiB.
    [[nodiscard]] std::size_t longest_transfer() const {
        const unsigned exponent = controller_.max_transfer.value_or(0);
        return std::size_t{4096} << (exponent == 0 ? 3 : std::min(exponent, 3U));
    }

    void take(LogId log, std::size_t length) {
        read_log(session_, log,
                 {length, nvme::reads_log_parts(controller_) ? longest_transfer() : 0});
    }

    // A controller keeps the snapshot until it is told to drop it, and refuses the next reader.
    void take_events() {
        const std::size_t sent_before = session_.journal().exchanges.size();
        try {
            read_events();
        } catch (...) {
            // Even a request that failed may have set the context up.
            if (session_.journal().exchanges.size() > sent_before) {
                session_.release_events();
            }
            throw;
        }
        session_.release_events();
    }

    void read_events() {
        const Outcome header = establish_event_context(session_);
        if (!header.ok()) {
            return;
        }
        const nvme::EventLog first = nvme::decode_event_log_header(ByteView(header.data));
        const std::uint64_t stated = first.stated_length;
        const std::uint64_t claimed_limit = controller_.event_log_limit.value_or(0);
        const std::uint64_t limit =
            claimed_limit == 0 ? longest_event_log : std::min(claimed_limit, longest_event_log);
        if (stated > limit) {
            session_.note(
                nvme::event_log_id,
                fmt::format("Its header gives a length of {} bytes; at most {} were read.",
                            grouped(stated), grouped(limit)));
        }
        const std::size_t length = (std::min(stated, limit) + 3) / 4 * 4;
        if (length <= page_size) {
            return;
        }
        read_log(session_, nvme::event_log_id,
                 {.length = length, .chunk = longest_transfer(), .start = page_size});

        const Outcome again =
            session_.send(Command::read(nvme::event_log_id, {}, session_.dialect), length);

        if (again.ok() &&
            nvme::decode_event_log_header(ByteView(again.data)).generation != first.generation) {
            session_.note(nvme::event_log_id,
                          "Its generation number changed while it was read, so its parts may come "
                          "from different snapshots.");
        }
    }

    Session& session_;
    const nvme::Controller& controller_;
};

}  // namespace

bool acquire_nvme(Session& session) {
    const LogBytes identity =
        read_log(session, LogId::nvme_identify(), {.length = nvme::identify_size, .whole = true});
    nvme::Records records;
    nvme::decode_log(LogId::nvme_identify(), identity, records);
    if (identity.size() < nvme::identify_size || !records.controller) {
        const Outcome& last = session.journal().exchanges.back().outcome;
        if (last.status == Status::no_pass_through || last.status == Status::rejected) {
            return false;
        }
        throw Interrupted("it did not identify itself: " +
                          (last.ok() ? "the reply is blank" : explain(last)));
    }
    NvmeProcedure(session, *records.controller).run();
    return true;
}

std::vector<LogId> standard_nvme_logs() {
    return {LogId::nvme_identify(), LogId::nvme_namespace(), nvme::error_log_id,
            nvme::health_log_id,    nvme::firmware_log_id,   nvme::self_test_log_id,
            nvme::event_log_id,     nvme::sanitize_log_id};
}

}  // namespace dw::acquire
