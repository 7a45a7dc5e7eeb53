// Error entries and self-tests.

#include <fmt/core.h>

#include <limits>

#include "analyzer/chronology/nvme_tracks.hpp"
#include "analyzer/validate/nvme_plausibility.hpp"
#include "formats/nvme/names.hpp"

namespace dw {
namespace {

template <typename Number>
void add_number(Event& event, std::string_view key, std::string_view label,
                const std::optional<Number>& number) {
    if (number) {
        event.facts.push_back({key, label, std::uint64_t{*number}});
    }
}

ErrorClass nvme_error_class(nvme::Status status, bool of_a_command) {
    using Cause = nvme::StatusMeaning::Cause;
    const nvme::StatusMeaning* meaning = nvme::meaning_of(status);
    if (meaning == nullptr) {
        return status.type == 2 ? ErrorClass::medium : ErrorClass::unknown;
    }
    switch (meaning->cause) {
        case Cause::medium: return ErrorClass::medium;
        case Cause::transfer: return ErrorClass::link;
        case Cause::address: return ErrorClass::address;
        case Cause::refused: return of_a_command ? ErrorClass::refused : ErrorClass::unknown;
        case Cause::drive: return ErrorClass::device_fault;
        case Cause::other: break;
    }
    return ErrorClass::unknown;
}

// Admin commands ask about the drive or set it up. They move none of the user's data.
std::string_view nvme_error_words(ErrorClass error_class, std::optional<std::uint16_t> queue) {
    if (error_class == ErrorClass::medium) {
        return "Media error";
    }
    if (!queue) {
        return "Entry tied to no command";
    }
    if (error_class == ErrorClass::refused) {
        return *queue == 0 ? "Admin command refused" : "Data command refused";
    }
    return *queue == 0 ? "Admin command failed" : "Data command failed";
}

Event nvme_error_event(const nvme::ErrorEntry& entry, std::string implausible) {
    Event event{
        .number = entry.number, .status = entry.status, .implausible = std::move(implausible)};
    add_number(event, "queue", "Queue (0 is for admin commands)", entry.queue);
    add_number(event, "command_id", "Command number", entry.command_id);
    add_number(event, "parameter", "Place of the fault in the command", entry.parameter);
    add_number(event, "namespace", "Namespace", entry.namespace_id);
    if (!event.implausible.empty()) {
        event.description = "Entry that is not believable";
        event.error_class = ErrorClass::unknown;
    } else {
        const nvme::Status status = unshifted_status(entry).value_or(nvme::status_of(entry.status));
        const ErrorClass error_class = nvme_error_class(status, entry.queue.has_value());
        event.error_class = error_class;
        event.description = fmt::format("{}: {}", nvme_error_words(error_class, entry.queue),
                                        nvme::status_name(status));
        event.facts.push_back({nvme_fact::status_type, "Status type", std::uint64_t{status.type}});
        event.facts.push_back({nvme_fact::status_code, "Status code", std::uint64_t{status.code}});
        if (entry.opcode && entry.queue) {
            event.facts.push_back({nvme_fact::command, "Command",
                                   nvme::command_name(entry.queue == 0, *entry.opcode)});
        }
        // Firmware leaves other things in the field when no sector is concerned.
        const bool about_a_sector =
            concerns_a_sector(error_class) || (error_class == ErrorClass::link && entry.queue);
        event.lba = about_a_sector && entry.queue != 0 ? entry.lba : std::nullopt;
    }
    if (entry.lba && !event.lba) {
        event.facts.push_back({"lba_field", "Address field (no sector)", entry.lba->value});
    }
    return event;
}

std::string nvme_test_words(const nvme::SelfTest& test) {
    const std::string_view type = nvme::self_test_type_name(test.type);
    const std::string_view result = nvme::self_test_result_name(test.result);
    return fmt::format(
        "{} {}",
        type.empty() ? fmt::format("Self-test of type {:X}h", test.type)
                     : fmt::format("{} self-test", type),
        result.empty() ? fmt::format("with result {:X}h", test.result) : std::string(result));
}

Event nvme_self_test_event(const nvme::SelfTest& test) {
    Event event{
        .kind = EventKind::self_test,
        .description = nvme_test_words(test),
        .status = test.result,
        .facts = {{"type", "Test type", std::uint64_t{test.type}}},
        .implausible = implausible_entry(test),
    };
    constexpr std::uint64_t most = std::numeric_limits<PowerOnHours::rep>::max();
    if (test.hours <= most) {
        event.hours.recorded = PowerOnHours{static_cast<PowerOnHours::rep>(test.hours)};
    } else {
        event.facts.push_back({"hours_field", "Hours field", test.hours});
    }
    const bool failed = test.result >= 5 && test.result <= 7;
    if (event.implausible.empty() && (failed || test.result == 0)) {
        event.failed = failed;
    }
    if (event.failed == true) {
        event.lba = test.lba;
    } else if (test.lba) {
        event.facts.push_back({"lba_field", "Address field (no sector)", test.lba->value});
    }
    add_number(event, "segment", "Segment that failed", test.segment);
    add_number(event, "namespace", "Namespace", test.namespace_id);
    add_number(event, nvme_fact::status_type, "Status type", test.status_type);
    add_number(event, nvme_fact::status_code, "Status code", test.status_code);
    return event;
}

}  // namespace

Track nvme_error_track(const nvme::ErrorLog& log, const nvme::Records& records,
                       std::uint32_t acquisition) {
    Track track{.log = nvme::error_log_id, .ordered = error_numbers_rise(records)};
    // A drive may empty this log, and a failed read leaves it empty too.
    if (log.entries.empty()) {
        track.up_to_date = records.health.has_value();
        track.counted = lifetime_errors(records).value_or(0);
    }
    for (const nvme::ErrorEntry& entry : log.entries) {
        Event event = nvme_error_event(entry, implausible_entry(entry, records));
        event.sources = {{acquisition, track.log, entry.origin}};
        const EntryKey key{
            content_key({entry.number, entry.status / 2U, entry.queue.value_or(0xffff),
                         entry.command_id.value_or(0xffff)})};
        track.entries.push_back({std::move(event), key});
    }
    return track;
}

Track nvme_self_test_track(const nvme::SelfTestLog& log, std::uint32_t acquisition) {
    Track track{.log = nvme::self_test_log_id, .stamps = Track::Stamps::full};
    for (const nvme::SelfTest& test : log.entries) {
        Event event = nvme_self_test_event(test);
        event.sources = {{acquisition, track.log, test.origin}};
        track.entries.push_back(
            {std::move(event), {content_key({test.type, test.result, test.hours})}});
    }
    return track;
}

}  // namespace dw
