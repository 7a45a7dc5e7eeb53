// The persistent event log is the one NVMe log that is held together by its own lengths.

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/validate/nvme_checks.hpp"
#include "analyzer/validate/nvme_plausibility.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

using EventFault = nvme::EventLog::Fault;

std::string describe_fault(const EventFault& fault) {
    const std::string stated = counted(fault.stated, "byte");
    const std::string bound = grouped(fault.bound);
    const std::string event = "The event at byte " + grouped(fault.origin.offset.value_or(0));
    constexpr std::string_view lost = "It and any events after it could not be read.";
    constexpr std::string_view bare = "Only its type and timestamp were read.";
    switch (fault.kind) {
        case EventFault::Kind::total_too_small:
            return fmt::format(
                "The persistent event log gives its length as {}, less than the {} "
                "of its header. All the bytes captured were read.",
                stated, bound);
        case EventFault::Kind::header_too_short:
            return fmt::format("{} gives its header {}, where at least {} are needed. {}", event,
                               stated, bound, lost);
        case EventFault::Kind::past_end:
            return fmt::format("{} gives its length as {}, but the log has only {} left. {}", event,
                               stated, bound, lost);
        case EventFault::Kind::vendor_part_too_long:
            return fmt::format(
                "{} gives the maker's part of it {}, more than the {} of the whole. {}", event,
                stated, bound, bare);
        case EventFault::Kind::data_too_short:
            return fmt::format("{} has {} of data, where its type needs {}. {}", event, stated,
                               bound, bare);
        case EventFault::Kind::cut_off: break;
    }
    return fmt::format(
        "The persistent event log gives its length as {}, and {} were captured. {} "
        "and any after it could not be read.",
        stated, bound, event);
}

void report_event_faults(LogCheck& check, const std::vector<EventFault>& faults) {
    constexpr std::size_t most_listed = 10;
    for (std::size_t i = 0; i < faults.size(); ++i) {
        const EventFault& fault = faults[i];
        const std::uint32_t offset = fault.origin.offset.value_or(0);
        if (i < most_listed || i + 1 == faults.size()) {  // the last one is where reading stopped
            check.fault(fault.kind == EventFault::Kind::cut_off ? "log-truncated" : "length-false",
                        describe_fault(fault), offset);
        } else if (i == most_listed) {
            check.fault("length-false",
                        fmt::format("Lengths are false in {} too.",
                                    counted(faults.size() - 1 - most_listed, "further event")),
                        offset);
        }
    }
}

// Bytes that no event accounts for may be events that a false length hides.
void check_event_log_end(LogCheck& check, const nvme::EventLog& log) {
    const LogBytes& bytes = check.record.bytes;
    const nvme::PersistentEvent* last = log.events.empty() ? nullptr : &log.events.back();
    const std::size_t end =
        last == nullptr ? log.origin.length : last->origin.offset.value_or(0) + last->origin.length;
    // Some drives fill the rest of a transfer with leftovers, so a right count excuses them.
    const bool all_read = log.events.size() == log.stated_events;
    const std::size_t until =
        all_read ? std::min<std::uint64_t>(log.stated_length, bytes.end()) : bytes.end();
    const auto rest = until > end ? bytes.view(end, until - end) : std::nullopt;
    if (rest && !rest->all_zero()) {
        check.fault("length-false",
                    fmt::format("The persistent event log gives its length as {}. Its events end "
                                "at byte {}, but {} follow that are not all zero.",
                                counted(log.stated_length, "byte"), grouped(end),
                                counted(rest->size(), "byte")),
                    static_cast<std::uint32_t>(end));
    } else if (all_read && log.stated_length > bytes.end() + 3) {
        check.fault("length-false",
                    fmt::format("The persistent event log gives its length as {}, but its events "
                                "end at byte {}.",
                                counted(log.stated_length, "byte"), grouped(end)),
                    8);
    }
}

void check_event_order(LogCheck& check, const nvme::EventLog& log) {
    const EventOrder order = order_of(log);
    if (order == EventOrder::not_shown || order == EventOrder::contradictory) {
        check.remark(
            "order-unknown",
            fmt::format("The persistent events {}. They are listed on the assumption that "
                        "the newest is stored first, as the standard recommends.",
                        order == EventOrder::not_shown ? "hold nothing that shows their order"
                                                       : "hold counters that both rise and fall"));
    }
}

}  // namespace

void check_nvme_events(LogCheck& check, const nvme::EventLog& log) {
    const auto& controller = check.evidence.nvme.controller;
    check.summary.version = log.revision;
    check.summary.entries = static_cast<std::uint32_t>(log.events.size());
    if (log.identifier != nvme::event_log_id.address) {
        check.fault("value-out-of-range",
                    fmt::format("The persistent event log calls itself log {:02X}h, not 0Dh.",
                                log.identifier));
    }
    const std::uint64_t limit = controller ? controller->event_log_limit.value_or(0) : 0;
    if (limit != 0 && log.stated_length > limit + log.origin.length) {
        check.fault("length-false",
                    fmt::format("The persistent event log gives its length as {}, but the drive "
                                "has room for {}.",
                                counted(log.stated_length, "byte"), grouped(limit)),
                    8);
    }
    report_event_faults(check, log.faults);
    if (log.faults.empty() && check.record.basis == Basis::bytes) {
        check_event_log_end(check, log);
    }
    if (log.events.size() != log.stated_events) {
        check.fault("count-mismatch",
                    fmt::format("The persistent event log counts {}, and {} could be read.{}",
                                counted(log.stated_events, "event"), grouped(log.events.size()),
                                check.record.basis == Basis::decoded
                                    ? " Some versions of nvme-cli leave out the last one; "
                                      "\"-o binary\" captures them all."
                                    : ""),
                    4);
    }
    if (controller && !is_blanked_serial(controller->serial) && !is_blanked_serial(log.serial) &&
        controller->serial != log.serial) {
        check.remark("serial-mismatch",
                     fmt::format("The drive gives its serial number as \"{}\", and its persistent "
                                 "event log as \"{}\".",
                                 printable(controller->serial), printable(log.serial)),
                     56);
    }
    check_event_order(check, log);
}

}  // namespace dw
