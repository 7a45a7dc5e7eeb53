#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analyzer/chronology/ata_clock.hpp"
#include "analyzer/chronology/ata_error.hpp"
#include "analyzer/chronology/ata_state.hpp"
#include "analyzer/chronology/history.hpp"
#include "analyzer/validate/ata_checks.hpp"
#include "analyzer/validate/ata_plausibility.hpp"
#include "formats/ata/directory.hpp"
#include "formats/ata/error_log.hpp"
#include "formats/ata/self_test_log.hpp"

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
        stamped |= slot.uptime != Uptime{0};
    }
    return stamped ? std::optional(key) : std::nullopt;
}

// A computer starts the same way each time, so one error can come at the same millisecond after
// two power-ons. A page that was returned twice has each entry in the same place on the page.
bool could_recur(const ata::ErrorEntry& entry, const ata::ErrorEntry& twin,
                 const ata::ErrorLog& log) {
    const std::uint32_t per_page = ata::error_ring_layout(log).per_page;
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
        .sectors = records.identify ? records.identify->sectors : std::nullopt,
    };
    Track track{log.id, Track::Stamps::sixteen_bits, log.ring.order_known,
                is_sound(acquisition, log.id) && (log.count == 0 || !log.entries.empty())};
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

// The logs may count differently, so one of them gives the numbers: the fullest that is in use.
const ata::ErrorLog* leading_error_log(const ata::Records& records) {
    const auto rank = [](const ata::ErrorLog& log) {
        return std::tuple(log.count.value_or(0) > 0 || !log.entries.empty(), log.id.address);
    };
    const auto& logs = records.error_logs;
    const auto best = std::max_element(
        logs.begin(), logs.end(), [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
    return best == logs.end() ? nullptr : &*best;
}

std::string how_to_capture(const Evidence& evidence, const ata::ErrorLog& log) {
    if (log.ring.size_in_doubt) {
        return fmt::format("\"smartctl -l {},0x{:02x},0-max\" captures the whole log.",
                           ata::is_extended(log) ? "gplog" : "smartlog", log.id.address);
    }
    if (ata::is_extended(log)) {
        return fmt::format("\"smartctl -l gplog,0x03,0-{}\" captures the whole log.",
                           std::max(log.ring.slots.value_or(0) / 4, 1U) - 1);
    }
    const bool longer = ata::listed_pages(evidence.ata, LogId::gpl(0x03)).has_value();
    return longer ? "\"smartctl -x\" captures the drive's longer log." : "";
}

ErrorCount error_count(const Evidence& evidence, const ata::ErrorLog& leading,
                       std::uint32_t index) {
    const LogRecord* record = find_log(evidence, leading.id);
    ErrorCount errors{
        .source = {index, leading.id, {.line = record == nullptr ? std::nullopt : record->line}},
        .count = *leading.count,
        .at_least = leading.count == 0xffff,
        .how_to_capture = how_to_capture(evidence, leading),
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

std::string capitalised(std::string text) {
    text.front() = static_cast<char>(text.front() - 'a' + 'A');
    return text;
}

// Keeps an address that cannot be the true one apart from those that are stated as fact.
void doubt_address(Event& event, const ata::Records& records, bool holds_32_bits) {
    const auto sectors = records.identify ? records.identify->sectors : std::nullopt;
    if (!event.lba || !sectors) {
        return;
    }
    const bool beyond = event.lba->value >= *sectors;
    if (beyond || (holds_32_bits && *sectors > 0xffff'ffffU)) {
        std::swap(event.lba, event.lba_at_face_value);
        event.facts.push_back({"address_unknown", "Sector address",
                               std::string(beyond ? "beyond the end of the drive"
                                                  : "only its low bits are in this log")});
    }
}

Track self_test_track(const ata::SelfTestLog& log, const AcquisitionAnalysis& acquisition,
                      std::uint32_t index) {
    Track track{log.id, Track::Stamps::sixteen_bits, log.ring.order_known,
                is_sound(acquisition, log.id)};
    std::vector<std::string> implausible = implausible_entries(log);
    for (const ata::SelfTest& test : log.entries) {
        const ata::TestResult result = ata::self_test_result(test.status);
        Event event{
            .kind = EventKind::self_test,
            .description = capitalised(fmt::format("{} {}", ata::self_test_name(test.type),
                                                   ata::self_test_outcome(test.status))),
            .hours = {.recorded = PowerOnHours{test.hours}},
            .status = test.status,
            .lba = test.lba,
            .facts = {{"type", "Test type", std::uint64_t{test.type}},
                      {"percent_remaining", "Percent not run",
                       std::uint64_t{(test.status & 15U) * 10}}},
            .implausible = std::move(implausible[track.entries.size()]),
            .sources = {{index, log.id, test.origin}},
        };
        if (!event.implausible.empty()) {
            event.description = "Entry that is not believable";
            std::swap(event.lba, event.lba_at_face_value);
        } else if (result == ata::TestResult::passed || result == ata::TestResult::failed) {
            event.failed = result == ata::TestResult::failed;
        }
        doubt_address(event, acquisition.evidence.ata, log.id.address == 0x06);
        const auto low_bits = test.lba && test.lba->value != 0x0fff'ffff
                                  ? std::optional(test.lba->value & 0xff'ffff)
                                  : std::nullopt;
        track.entries.push_back(
            {std::move(event), {content_key({test.type, test.status, test.hours}), low_bits}});
        track.up_to_date &= result != ata::TestResult::running || &test != &log.entries.back();
    }
    return track;
}

Track stream_track(const ata::StreamLog& log, std::uint32_t index) {
    Track track{.log = log.id, .ordered = log.ring.order_known, .up_to_date = false};
    for (const ata::StreamEntry& entry : log.entries) {
        const ErrorClass error_class = class_of_error(entry.status, entry.error, true);
        const bool late = error_class == ErrorClass::unknown && bit(entry.error, 0);
        Event event{
            .kind = EventKind::stream_error,
            .description = fmt::format("{} during a streaming {}, since the last power-on",
                                       late ? "Time limit passed" : plain_words(error_class),
                                       log.id.address == 0x21 ? "write" : "read"),
            .error = entry.error,
            .status = entry.status,
            .error_class = error_class,
            .lba = entry.lba,
            .facts = {{"sectors", "Sectors affected", std::uint64_t{entry.sectors}},
                      {"features", "Features register", std::uint64_t{entry.features}},
                      {"deferred", "Deferred write error", entry.features == 0xffff}},
            .sources = {{index, log.id, entry.origin}},
        };
        // Reading clears the log, so no entry is ever seen twice.
        const EntryKey unique{content_key({index, log.id.address, track.entries.size()})};
        track.entries.push_back({std::move(event), unique});
    }
    return track;
}

Track pending_defect_track(const ata::Records& records, std::uint32_t index) {
    Track track{LogId::gpl(0x0c), Track::Stamps::full, false, false};
    for (const ata::PendingDefect& defect : records.pending_defects->entries) {
        const auto hours =
            static_cast<std::uint64_t>(defect.hours.value_or(PowerOnHours{-1}).count());
        track.entries.push_back({{.kind = EventKind::pending_defect,
                                  .description = "Sector listed as unreadable, awaiting repair",
                                  .hours = {.recorded = defect.hours},
                                  .lba = defect.lba,
                                  .sources = {{index, track.log, defect.origin}}},
                                 {content_key({defect.lba.value, hours})}});
        doubt_address(track.entries.back().event, records, false);
    }
    return track;
}

Track ncq_track(const ata::NcqError& error, std::uint32_t index) {
    const ErrorClass error_class = class_of_error(error.status, error.error, false);
    Track track{.log = LogId::gpl(0x10), .up_to_date = false};
    Event event{
        .kind = EventKind::ncq_error,
        .description =
            fmt::format("{}, kept as the last error of a queued command", plain_words(error_class)),
        .error = error.error,
        .status = error.status,
        .error_class = error_class,
        .lba = error.lba.value != 0 ? std::optional(error.lba) : std::nullopt,
        .facts = {{"sense", "Sense key, code and qualifier",
                   fmt::format("{:02X}h {:02X}h {:02X}h", error.sense_key, error.asc, error.ascq)}},
        .sources = {{index, track.log, error.origin}},
    };
    if (error.tag) {
        event.facts.push_back({"tag", "Queue tag", std::uint64_t{*error.tag}});
    }
    track.entries.push_back(
        {std::move(event),
         {content_key({error.status, error.error, error.lba.value, error.count})}});
    return track;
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
    const ata::ErrorLog* leading = leading_error_log(records);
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
    }
    history.clock = ata_clock(records, highest_stamp(history.tracks), index);
    if (records.pending_defects) {
        history.tracks.push_back(pending_defect_track(records, index));
    }
    for (const ata::StreamLog& log : records.stream_logs) {
        history.tracks.push_back(stream_track(log, index));
    }
    if (records.ncq_error) {
        history.tracks.push_back(ncq_track(*records.ncq_error, index));
    }
    return history;
}

}  // namespace dw
