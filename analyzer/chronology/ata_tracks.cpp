#include "analyzer/chronology/ata_tracks.hpp"

#include <fmt/core.h>

#include "analyzer/chronology/ata_error.hpp"
#include "analyzer/validate/ata_plausibility.hpp"
#include "formats/ata/identify.hpp"
#include "formats/ata/self_test_log.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

// Keeps an address that cannot be the true one apart from those that are stated as fact.
void doubt_address(Event& event, const ata::Records& records, bool holds_32_bits) {
    const auto sectors = ata::sectors_of(records);
    if (!event.lba || !sectors) {
        return;
    }
    const bool beyond = event.lba->value >= *sectors && event.error_class != ErrorClass::address;
    if (beyond || (holds_32_bits && *sectors > 0xffff'ffffU)) {
        std::swap(event.lba, event.lba_at_face_value);
        event.facts.push_back({"address_unknown", "Sector address",
                               std::string(beyond ? "beyond the end of the drive"
                                                  : "only its low bits are in this log")});
    }
}

}  // namespace

Track self_test_track(const ata::SelfTestLog& log, const AcquisitionAnalysis& acquisition,
                      std::uint32_t index) {
    Track track{log.id, Track::Stamps::sixteen_bits, log.ring.order_known,
                acquisition.is_sound(log.id)};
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

Track stream_track(const ata::StreamLog& log, const ata::Records& records, std::uint32_t index) {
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
        doubt_address(event, records, false);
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

Track ncq_track(const ata::NcqError& error, const ata::Records& records, std::uint32_t index) {
    const ErrorClass error_class = class_of_error(error.status, error.error, false);
    Track track{.log = LogId::gpl(0x10), .up_to_date = false};
    Event event{
        .kind = EventKind::ncq_error,
        .description = fmt::format(
            "{}, kept as the last error {}", plain_words(error_class),
            error.tag ? "of a queued command"
                      : "in the log of queued commands, though this one was not queued"),
        .error = error.error,
        .status = error.status,
        .error_class = error_class,
        .lba = error.lba.value != 0 ? std::optional(error.lba) : std::nullopt,
        .facts = {{"sense", "Sense key, code and qualifier",
                   fmt::format("{:02X}h {:02X}h {:02X}h", error.sense_key, error.asc, error.ascq)}},
        .sources = {{index, track.log, error.origin}},
    };
    doubt_address(event, records, false);
    if (error.tag) {
        event.facts.push_back({"tag", "Queue tag", std::uint64_t{*error.tag}});
    }
    track.entries.push_back(
        {std::move(event),
         {content_key({error.status, error.error, error.lba.value, error.count})}});
    return track;
}

}  // namespace dw
