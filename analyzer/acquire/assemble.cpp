#include "analyzer/acquire/assemble.hpp"

#include <fmt/core.h>

#include <chrono>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "analyzer/acquire/ata_procedure.hpp"
#include "analyzer/acquire/bridge_faults.hpp"
#include "analyzer/acquire/changes.hpp"
#include "analyzer/acquire/nvme_procedure.hpp"
#include "analyzer/acquire/readings.hpp"
#include "formats/ata/identify.hpp"
#include "formats/ata/pass_through.hpp"
#include "formats/base/text.hpp"

namespace dw::acquire {
namespace {

bool identified_as(const Journal& journal, LogId identity) {
    const LogBytes bytes = readings_of(journal, identity).best;
    const auto page = bytes.page(0);
    return page && is_distinctive(*page);
}

// What the drive's own state says about why it refuses commands.
struct Circumstances {
    bool locked = false;
    bool smart_off = false;
};

Circumstances circumstances_in(const Journal& journal) {
    const LogBytes bytes = readings_of(journal, LogId::identify()).best;
    const auto page = bytes.page(0);
    const ata::Identify drive = page ? ata::decode_identify(*page) : ata::Identify{};
    return {.locked = drive.security && drive.security->locked,
            .smart_off = !drive.smart_enabled.value_or(true)};
}

std::string why_unreadable(LogId log, const Outcome& failure, const Circumstances& drive) {
    std::string text = fmt::format("It could not be read: {}.", explain(failure));
    if (failure.status == Status::rejected && log.space == LogId::Space::gpl) {
        text += " Many USB bridges refuse the 48-bit command that reads it.";
    } else if (failure.status == Status::aborted && drive.locked) {
        text += " The drive is locked with a password, which makes it refuse some reads.";
    } else if (failure.status == Status::aborted && drive.smart_off) {
        text += " SMART is switched off, which makes some drives refuse it.";
    } else if (failure.status == Status::aborted && log == LogId::dco_identify()) {
        text += " A drive whose configuration is frozen does that, so it may still hide an area.";
    }
    return text;
}

void add_log(const Journal& journal, LogId id, const Circumstances& drive, Evidence& evidence) {
    Readings readings = readings_of(journal, id);
    LogRecord log{.id = id};
    std::vector<std::string> sentences;
    if (!readings.attempted) {
        log.availability = Availability::not_attempted;
    } else if (readings.best.empty()) {
        log.availability = Availability::unreadable;
        const Outcome unanswered;
        sentences.push_back(why_unreadable(
            id, readings.last_failure != nullptr ? *readings.last_failure : unanswered, drive));
    } else if (readings.best.size() < readings.log_length) {
        sentences.push_back(fmt::format(
            "Only {} of its {} bytes were read{}.", grouped(readings.best.size()),
            grouped(readings.log_length),
            readings.last_failure != nullptr ? ": " + explain(*readings.last_failure) : ""));
    }
    for (const LogNote& note : journal.notes) {
        if (note.log == id) {
            log.availability = note.availability.value_or(log.availability);
            sentences.push_back(note.text);
        }
    }
    if (!readings.attempted && sentences.empty()) {
        sentences.emplace_back(journal.damaged_lines > 0
                                   ? "The journal holds no usable record of it."
                                   : "The acquisition ended before it was reached.");
    }
    // The header of the persistent event log holds the present time.
    if (!readings.others.empty() && id != nvme::event_log_id) {
        evidence.notices.push_back({
            .kind = Notice::Kind::readings_disagree,
            .log = id,
            .page = static_cast<std::uint32_t>(readings.others[0].extents()[0].offset / page_size),
            .text = fmt::format(
                "Reading again gave different bytes for {}. Every read is kept. "
                "The first that passes its checks is decoded, or the first of all if none does.",
                counted((readings.others[0].size() + page_size - 1) / page_size, "page")),
        });
    }
    log.other_reads = std::move(readings.others);
    const auto at_end = readings.closing.view(0, readings.closing.size());
    const auto at_start = readings.best.view(0, readings.closing.size());
    if (at_end && at_start && !same_bytes(*at_start, *at_end)) {
        log.other_reads.push_back(std::move(readings.closing));
        sentences.emplace_back(
            "The last of its other reads was made at the end, for the counters.");
    }
    log.bytes = std::move(readings.best);
    log.note = join(sentences, " ");
    put_log(evidence, std::move(log));
}

std::string interruption_in(const Journal& journal) {
    std::vector<std::string> causes;
    if (!journal.ending) {
        causes.emplace_back("the program or the computer stopped before the acquisition ended");
    } else if (!journal.ending->interruption.empty()) {
        causes.push_back(journal.ending->interruption);
    }
    if (journal.damaged_lines > 0) {
        causes.push_back(
            fmt::format("at least {} of the journal could not be used: cut off, damaged or missing",
                        counted(journal.damaged_lines, "line")));
    }
    return join(causes, "; ");
}

// Dates are worked out as "no later than" this time, so it must not precede any reply.
UtcTime time_of_last_read(const Journal& journal) {
    if (journal.ending || journal.exchanges.empty()) {
        return journal.ending ? journal.ending->time : journal.opening.started;
    }
    const Exchange& last = journal.exchanges.back();
    return last.request.time + std::chrono::seconds(last.outcome.microseconds / 1'000'000 + 1);
}

LiveAcquisition live_record(const Journal& journal) {
    const Opening& opening = journal.opening;
    LiveAcquisition live{
        .device = opening.device,
        .host = opening.host,
        .kernel = opening.kernel,
        .bridge = opening.bridge,
        .started = opening.started,
        .ended = journal.ending ? std::optional(journal.ending->time) : std::nullopt,
        .interruption = interruption_in(journal),
        .clearing_logs = opening.clearing_logs,
        .effects = effects_of(journal),
    };
    live.complete = live.interruption.empty();
    for (const auto& [request, outcome] : journal.exchanges) {
        live.commands.push_back({
            .name = std::string(allowed_command(request.operation).name),
            .log = request.log,
            .cdb = request.cdb,
            .time = request.time,
            .microseconds = outcome.microseconds,
            .status = std::string(to_string(outcome.status)),
            .sense = outcome.sense,
            .bytes_received = outcome.data.size(),
        });
    }
    return live;
}

}  // namespace

bool holds_identity(const Journal& journal) {
    return identified_as(journal, LogId::identify()) ||
           identified_as(journal, LogId::nvme_identify());
}

Evidence assemble_evidence(const Journal& journal) {
    const bool nvme = !readings_of(journal, LogId::nvme_identify()).best.empty();
    Evidence evidence{.protocol = nvme ? Protocol::nvme : Protocol::ata};

    std::set<LogId> logs;
    for (const LogId log : nvme ? standard_nvme_logs() : standard_ata_logs()) {
        logs.insert(log);
    }
    if (!nvme) {
        logs.insert(journal.opening.extra_logs.begin(), journal.opening.extra_logs.end());
    }
    const Circumstances circumstances = circumstances_in(journal);
    for (const LogId log : logs) {
        add_log(journal, log, circumstances, evidence);
    }
    if (!nvme) {
        mark_bridge_faults(journal, evidence);
    }
    decode_logs(evidence);
    for (const auto& [request, outcome] : journal.exchanges) {
        if (outcome.ok()) {
            ata::decode_register_reply(request.cdb, outcome.sense, evidence.ata);
        }
    }

    LiveAcquisition live = live_record(journal);
    live.counters = counter_changes(journal, evidence);
    evidence.acquisition = {
        .case_details = journal.opening.case_details,
        .time = StatedTime{time_of_last_read(journal), "UTC", StatedTime::By::acquisition},
        .live = std::move(live),
    };
    return evidence;
}

}  // namespace dw::acquire
