#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analyzer/chronology/ata_clock.hpp"
#include "analyzer/chronology/ata_error.hpp"
#include "analyzer/chronology/ata_state.hpp"
#include "analyzer/chronology/ata_tracks.hpp"
#include "analyzer/chronology/history.hpp"
#include "analyzer/validate/ata_checks.hpp"
#include "analyzer/validate/ata_plausibility.hpp"
#include "formats/ata/directory.hpp"
#include "formats/ata/error_log.hpp"
#include "formats/ata/identify.hpp"

namespace dw {
namespace {

std::uint64_t stamp_of(const ata::CommandSlot& slot) {
    return static_cast<std::uint64_t>(slot.uptime.value_or(Uptime{-1}).count());
}

// Only the last command counts, because some drives fill the other slots in one log alone.
EntryKey key_of(const ata::ErrorEntry& entry, const AddressContext& context) {
    const ata::CommandSlot last =
        entry.commands.empty() ? ata::CommandSlot{} : entry.commands.back();
    return {content_key({entry.hours, entry.error, entry.status, last.opcode, stamp_of(last)}),
            shared_address_bits(entry, context)};
}

// Nothing unless the entry has a stamp in milliseconds: without one, true retries look alike.
std::optional<std::uint64_t> whole_content(const ata::ErrorEntry& entry) {
    std::uint64_t key =
        content_key({entry.hours, entry.error, entry.status, entry.count, entry.lba});
    bool stamped = false;
    for (const ata::CommandSlot& slot : entry.commands) {
        key = content_key({key, slot.opcode, slot.features, slot.count, slot.lba, stamp_of(slot)});
        stamped |= slot.uptime > Uptime{0};
    }
    return stamped ? std::optional(key) : std::nullopt;
}

// A computer starts the same way each time, so one error can come at the same millisecond after
// two power-ons. A page that was returned twice has each entry in the same place on the page.
bool could_recur(const ata::ErrorEntry& entry, const ata::ErrorEntry& twin,
                 const ata::ErrorLog& log) {
    const std::uint32_t per_page = ata::ring_layout(log.id).per_page;
    const bool same_place =
        entry.slot && twin.slot && *entry.slot % per_page == *twin.slot % per_page;
    return !same_place && entry.commands.back().uptime < std::chrono::minutes{1};
}

Track error_track(const ata::ErrorLog& log, bool numbered, const AcquisitionAnalysis& acquisition,
                  std::uint32_t index) {
    const ata::Records& records = acquisition.evidence.ata;
    const AddressContext context{
        .extended = ata::is_extended(log),
        .in_true_order = lba_order_of(records, log.id),
        .sectors = ata::sectors_of(records),
    };
    Track track{log.id, Track::Stamps::sixteen_bits, log.ring.order_known,
                acquisition.is_sound(log.id) && (log.count == 0 || !log.entries.empty())};
    track.entries.reserve(log.entries.size());
    std::vector<std::string> implausible = implausible_entries(log, records);
    std::map<std::uint64_t, std::uint32_t> first_with_content;
    for (std::uint32_t i = 0; i < log.entries.size(); ++i) {
        const ata::ErrorEntry& entry = log.entries[i];
        Event event = ata_error_event(entry, context, std::move(implausible[i]));
        event.sources = {{index, log.id, entry.origin}};
        if (numbered) {
            event.number = *log.count - *entry.age;
        }
        if (const auto content = whole_content(entry); content && event.implausible.empty()) {
            const auto [first, fresh] = first_with_content.emplace(*content, i);
            if (!fresh && !could_recur(entry, log.entries[first->second], log)) {
                event.repeat_of = first->second;
            }
        }
        track.entries.push_back({std::move(event), key_of(entry, context)});
    }
    return track;
}

// The logs may count differently, so one of them gives the numbers: the fullest that is in use,
// unless its count is damaged and another's is not.
const ata::ErrorLog* leading_error_log(const AcquisitionAnalysis& acquisition) {
    const auto rank = [&](const ata::ErrorLog& log) {
        return std::tuple(log.count.value_or(0) > 0 || !log.entries.empty(),
                          !acquisition.has_damaged_header(log.id), log.id.address);
    };
    const auto& logs = acquisition.evidence.ata.error_logs;
    const auto best = std::max_element(
        logs.begin(), logs.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
    return best == logs.end() ? nullptr : &*best;
}

std::string how_to_capture(const ata::ErrorLog& log) {
    if (log.ring.size_in_doubt) {
        return fmt::format("\"{}\" captures the whole log.", capturing_command(log.id));
    }
    if (ata::is_extended(log)) {
        return fmt::format("\"smartctl -l gplog,0x03,0-{}\" captures the whole log.",
                           std::max(log.ring.slots.value_or(0) / 4, 1U) - 1);
    }
    return "";
}

// The most entries that a log which was not captured may hold: 0 if the drive has no such log.
std::uint64_t room_in(const Evidence& evidence, LogId id) {
    const bool extended = id.address == 0x03;
    const auto is_unsupported = [&](LogId log) {
        const LogRecord* record = find_log(evidence, log);
        return record != nullptr && record->availability == Availability::unsupported;
    };
    const std::uint64_t highest_index = extended ? 0xffff : 0xff;
    if (ata::directory_for(evidence.ata, id) != nullptr) {
        const std::uint64_t pages = ata::listed_pages(evidence.ata, id).value_or(0);
        return std::min(pages * ata::ring_layout(id).per_page, highest_index);
    }
    const auto& identify = evidence.ata.identify;
    return is_unsupported(id) || is_unsupported({id.space, 0}) ||
                   (extended && identify && identify->features && !identify->features->gpl)
               ? 0
               : highest_index;
}

// An error that has left one ring is not lost while a longer one may hold it.
// A faulty log with another count may be a bad read, and so is as good as not captured.
void allow_for_logs_not_captured(const AcquisitionAnalysis& acquisition, ErrorCount& errors) {
    const Evidence& evidence = acquisition.evidence;
    for (const LogId id : {LogId::gpl(0x03), LogId::smart(0x02)}) {
        const bool captured =
            std::ranges::any_of(evidence.ata.error_logs, [&](const ata::ErrorLog& log) {
                return log.id.address == id.address &&
                       (log.count == errors.count || acquisition.is_sound(log.id));
            });
        const std::uint64_t room = captured ? 0 : room_in(evidence, id);
        if (errors.slots && *errors.slots < std::min(room, errors.count)) {
            if (errors.captured >= *errors.slots) {
                errors.how_to_capture.clear();  // that log was captured whole
            }
            errors.slots = room;
            errors.how_to_capture +=
                fmt::format("{}\"{}\" reads a log that may hold more.",
                            errors.how_to_capture.empty() ? "" : " ", capturing_command(id));
        }
    }
}

ErrorCount error_count(const Evidence& evidence, const ata::ErrorLog& leading,
                       std::uint32_t index) {
    const LogRecord* record = find_log(evidence, leading.id);
    ErrorCount errors{
        .source = {index, leading.id, {.line = record == nullptr ? std::nullopt : record->line}},
        .count = *leading.count,
        .at_least = leading.count == ata::saturated_count,
        .how_to_capture = how_to_capture(leading),
    };
    if (record != nullptr && record->basis == Basis::bytes) {
        errors.source.origin = {.offset = ata::is_extended(leading) ? 500 : 452, .length = 2};
    }
    for (const ata::ErrorLog& log : evidence.ata.error_logs) {
        if (log.count != leading.count) {
            continue;
        }
        std::uint32_t captured = 0;
        while (captured < errors.count && slot_was_captured(evidence, log, captured)) {
            ++captured;
        }
        errors.numbered |= can_be_numbered(log);
        errors.captured = std::max<std::uint64_t>(errors.captured, captured);
        if (log.ring.slots) {
            errors.slots = std::max<std::uint64_t>(errors.slots.value_or(0), *log.ring.slots);
        }
    }
    if (leading.ring.size_in_doubt) {
        errors.slots.reset();
    }
    return errors;
}

// The count of such a log is no more believable than its entries.
bool is_all_garbage(const std::vector<Track>& tracks, LogId log) {
    const auto& entries = std::ranges::find(tracks, log, &Track::log)->entries;
    return !entries.empty() && std::ranges::none_of(entries, [](const TrackEntry& entry) {
        return entry.event.implausible.empty();
    });
}

std::optional<PowerOnHours> highest_stamp(const std::vector<Track>& tracks) {
    std::optional<PowerOnHours> highest;
    for (const Track& track : tracks) {
        for (const auto& [event, key] : track.entries) {
            const auto stamp = event.hours.recorded;
            if (stamp && event.implausible.empty() && !is_filler_pattern(*stamp)) {
                highest = std::max(highest, stamp);
            }
        }
    }
    return highest;
}

}  // namespace

History ata_history(const AcquisitionAnalysis& acquisition, std::uint32_t index) {
    const ata::Records& records = acquisition.evidence.ata;
    History history{.counters = ata_counters(records, index), .state = ata_state(records)};
    const ata::ErrorLog* leading = leading_error_log(acquisition);
    for (const ata::ErrorLog& log : records.error_logs) {
        const bool numbered = log.count == leading->count && can_be_numbered(log);
        history.tracks.push_back(error_track(log, numbered, acquisition, index));
    }
    for (const ata::SelfTestLog& log : records.self_test_logs) {
        history.tracks.push_back(self_test_track(log, acquisition, index));
    }
    // 03h before 02h before 01h, then 07h before 06h.
    std::stable_sort(history.tracks.begin(), history.tracks.end(),
                     [](const Track& a, const Track& b) {
                         return std::pair(a.log.address > 3, b.log.address) <
                                std::pair(b.log.address > 3, a.log.address);
                     });
    if (leading != nullptr && leading->count && !is_all_garbage(history.tracks, leading->id)) {
        history.errors = error_count(acquisition.evidence, *leading, index);
        allow_for_logs_not_captured(acquisition, *history.errors);
    }
    history.clock = ata_clock(records, highest_stamp(history.tracks), index);
    if (records.pending_defects) {
        history.tracks.push_back(pending_defect_track(records, index));
    }
    for (const ata::StreamLog& log : records.stream_logs) {
        history.tracks.push_back(stream_track(log, records, index));
    }
    if (records.ncq_error) {
        history.tracks.push_back(ncq_track(*records.ncq_error, records, index));
    }
    return history;
}

}  // namespace dw
