#include "analyzer/acquire/bridge_faults.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>

#include "analyzer/acquire/readings.hpp"
#include "formats/ata/checksum.hpp"

namespace dw::acquire {
namespace {

// One log by both commands; the two error logs that share a layout; hosts' and vendors' logs.
bool may_be_alike(LogId one, LogId other) {
    if (!one.has_ata_address() || !other.has_ata_address()) {
        return one == other;
    }
    const auto [low, high] = std::minmax(one.address, other.address);
    return low == high || (low == 0x01 && high == 0x02) || low >= 0x80;
}

bool holds_only_zeros(const LogRecord& log) {
    const auto& extents = log.bytes.extents();
    return !extents.empty() && std::all_of(extents.begin(), extents.end(), [](const auto& extent) {
        return ByteView(extent.bytes).all_zero();
    });
}

bool all_pages_repeat(const LogRecord& log) {
    for (std::size_t number = 1; number < log.bytes.pages(); ++number) {
        const auto page = log.bytes.page(number);
        if (page && !repeats_first_page(log.id, log.bytes, number, *page)) {
            return false;
        }
    }
    return log.bytes.page(1).has_value();
}

void keep_first_page(LogRecord& log) {
    LogBytes first;
    first.add(0, log.bytes.page(0).value_or(ByteView()).bytes());
    log.other_reads.insert(log.other_reads.begin(), std::exchange(log.bytes, std::move(first)));
}

void distrust(LogRecord& log, std::string reason) {
    log.availability = Availability::unreadable;
    log.note = std::move(reason);
    log.other_reads.insert(log.other_reads.begin(), std::exchange(log.bytes, {}));
}

void add_fault(Evidence& evidence, std::optional<LogId> log, std::string text) {
    evidence.notices.push_back(
        {.kind = Notice::Kind::transport_fault, .log = log, .text = std::move(text)});
}

// A fault that spoils every reply to one command. Returns whether there is one.
bool mark_whole_command(const Journal& journal, Evidence& evidence, LogId directory) {
    std::vector<LogRecord*> answered;
    for (LogRecord& log : evidence.logs) {
        if (log.id.space == directory.space && log.availability == Availability::present) {
            answered.push_back(&log);
        }
    }
    const bool zeros =
        answered.size() >= 2 && std::all_of(answered.begin(), answered.end(),
                                            [](LogRecord* log) { return holds_only_zeros(*log); });
    if (!zeros && !echoed_log(journal, directory)) {
        return false;
    }
    const std::string reason = fmt::format(
        "{} returned {}. A faulty bridge does that, so its replies are not taken as the drive's.",
        directory.space == LogId::Space::gpl ? "READ LOG EXT" : "SMART READ LOG",
        zeros ? "only zeros, for every log" : "an earlier reply in place of the directory");
    for (LogRecord* log : answered) {
        distrust(*log, reason);
    }
    add_fault(evidence, std::nullopt, reason);
    return true;
}

}  // namespace

std::optional<LogId> echoed_log(const Journal& journal, LogId log) {
    const auto first_page = [](const Exchange& exchange) -> std::optional<ByteView> {
        const bool has_one = exchange.request.log && exchange.request.range.offset == 0 &&
                             exchange.outcome.data.size() >= page_size;
        return has_one ? std::optional(ByteView(exchange.outcome.data).sub(0, page_size))
                       : std::nullopt;
    };
    const Readings readings = readings_of(journal, log);
    const auto own = readings.best.page(0);
    if (!own || !is_distinctive(*own)) {
        return std::nullopt;
    }
    for (const Exchange& earlier : journal.exchanges) {
        const auto other = earlier.request.log;
        if (other == log) {
            break;
        }
        const auto page = first_page(earlier);
        if (other && page && !may_be_alike(log, *other) && same_bytes(*own, *page)) {
            return other;
        }
    }
    return std::nullopt;
}

void mark_bridge_faults(const Journal& journal, Evidence& evidence) {
    mark_whole_command(journal, evidence, LogId::gpl(0x00));
    const bool smart_is_faulty = mark_whole_command(journal, evidence, LogId::smart(0x00));
    for (LogRecord& log : evidence.logs) {
        if (log.availability != Availability::present) {
            continue;
        }
        if (const auto original = echoed_log(journal, log.id)) {
            distrust(log, fmt::format("The reply was the same page as had been read from {}. A "
                                      "faulty bridge does that, so it is not taken as the drive's.",
                                      to_string(*original)));
            add_fault(evidence, log.id, log.note);
        } else if (all_pages_repeat(log)) {
            keep_first_page(log);
            add_fault(evidence, log.id,
                      "Every page came back the same as the first. The bridge or the drive ignores "
                      "the page number, so the later pages were not really read.");
        } else if (holds_only_zeros(log) && smart_is_faulty && !log.id.has_ata_address()) {
            distrust(log, "The reply was all zeros, through a bridge that spoils other replies.");
        } else if (holds_only_zeros(log) && ata::is_checksummed(log.id) && log.id.address <= 0x07) {
            log.note += log.note.empty() ? "" : " ";
            log.note += "The reply was all zeros, which a faulty bridge can also cause.";
        }
    }
}

}  // namespace dw::acquire
