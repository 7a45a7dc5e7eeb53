#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analyzer/chronology/history.hpp"
#include "analyzer/chronology/nvme_tracks.hpp"
#include "analyzer/validate/nvme_plausibility.hpp"
#include "formats/base/text.hpp"
#include "formats/nvme/names.hpp"

namespace dw {
namespace {

struct NvmeCounterRow {
    std::string_view key;
    std::string_view label;
    std::optional<nvme::Count> nvme::Health::*field;
};

constexpr auto nvme_counter_rows = std::to_array<NvmeCounterRow>({
    {"power_cycles", "Power cycles", &nvme::Health::power_cycles},
    {"unsafe_shutdowns", "Losses of power without warning", &nvme::Health::unsafe_shutdowns},
    {"data_units_written", "Data written, in units of 512,000 bytes", &nvme::Health::units_written},
    {"write_commands", "Write commands", &nvme::Health::write_commands},
    {"data_units_read", "Data read, in units of 512,000 bytes", &nvme::Health::units_read},
    {"read_commands", "Read commands", &nvme::Health::read_commands},
    {"busy_minutes", "Minutes spent reading and writing", &nvme::Health::busy_minutes},
    {"media_errors", "Media errors", &nvme::Health::media_errors},
    {"error_entries", "Error entries, refused commands included", &nvme::Health::error_entries},
});

std::vector<Counter> nvme_counters(const nvme::Health& health, std::uint32_t index) {
    std::vector<Counter> counters;
    for (const NvmeCounterRow& row : nvme_counter_rows) {
        if (const auto& count = health.*row.field; count && !count->oversized) {
            counters.push_back(
                {row.key, row.label, count->value, {index, nvme::health_log_id, count->origin}});
        }
    }
    return counters;
}

Clock nvme_clock(const nvme::Records& records, std::uint32_t index) {
    Clock clock;
    const auto add = [&](std::string_view name, LogId log, const nvme::Count& count) {
        const auto hours = believable_hours(count);
        clock.readings.push_back({name,
                                  {index, log, count.origin},
                                  count.value,
                                  hours,
                                  hours ? "" : "more than any drive can have run"});
        if (hours && !clock.hours) {
            clock.hours = hours;
            clock.chosen = name;
        }
    };
    if (records.health && records.health->power_on_hours) {
        add("health log", nvme::health_log_id, *records.health->power_on_hours);
    }
    if (records.events) {
        add("persistent event log", nvme::event_log_id, records.events->power_on_hours);
    }
    if (clock.hours) {
        clock.reason = fmt::format(
            "The {} counts {}. An NVMe drive may leave out the time that it rests in a "
            "power-saving state, so it may have been switched on for longer.",
            clock.chosen, counted(static_cast<std::uint64_t>(clock.hours->count()), "hour"));
        if (const Clock::Reading& other = clock.readings.back();
            other.hours && other.hours != clock.hours) {
            clock.reason += fmt::format(" The {} counts {}.", other.name, hours_text(*other.hours));
        }
    } else {
        clock.reason = clock.readings.empty() ? "The input holds no count of power-on hours."
                                              : "No count of power-on hours is usable.";
    }
    return clock;
}

void add_nvme_identity_facts(const nvme::Controller& controller, std::vector<Fact>& facts) {
    if (const std::uint32_t version = controller.version.value_or(0); version != 0) {
        facts.push_back({"nvme_version", "NVMe version",
                         fmt::format("{}.{}", version >> 16, version >> 8 & 0xffU)});
    }
    if (controller.total_capacity) {
        facts.push_back(
            {"total_capacity", "Capacity over all namespaces, bytes", *controller.total_capacity});
    }
}

void add_nvme_health_facts(const nvme::Health& health, std::vector<Fact>& facts) {
    if (health.warnings) {
        facts.push_back({"warnings", "The drive's own warnings",
                         health.warnings == 0 ? "none" : nvme::warning_names(*health.warnings)});
    }
    if (health.temperature) {
        facts.push_back({"temperature", "Temperature, °C", std::int64_t{*health.temperature}});
    }
    if (health.spare) {
        facts.push_back({"spare_percent", "Spare capacity left, %", std::uint64_t{*health.spare}});
    }
    if (health.life_used) {
        facts.push_back(
            {"life_used_percent", "Rated life used, %", std::uint64_t{*health.life_used}});
    }
}

void add_nvme_log_facts(const nvme::Records& records, std::vector<Fact>& facts) {
    if (records.firmware) {
        std::vector<std::string> slots;
        for (const nvme::FirmwareLog::Slot& slot : records.firmware->slots) {
            const bool active = slot.number == records.firmware->active;
            slots.push_back(
                fmt::format("{}: {}{}", slot.number, slot.revision, active ? " (running)" : ""));
        }
        facts.push_back({"firmware_slots", "Firmware slots", join(slots, "; ")});
    }
    if (records.self_tests && records.self_tests->running != 0) {
        facts.push_back({"self_test_percent_done", "Self-test in progress, % done",
                         std::uint64_t{records.self_tests->percent_done}});
    }
    if (records.sanitize) {
        facts.push_back({"sanitize", "Latest sanitize",
                         std::string(nvme::sanitize_result_name(records.sanitize->status))});
        if (bit(records.sanitize->status, 8)) {
            facts.push_back(
                {"unwritten", "Nothing written since then, or since manufacture", true});
        }
    }
    if (const auto& events = records.events; events && !events->types_kept.empty()) {
        const auto keeps = [&](std::uint8_t type) {
            return std::find(events->types_kept.begin(), events->types_kept.end(), type) !=
                   events->types_kept.end();
        };
        facts.push_back({"records_formats", "The event log records formats", keeps(0x07)});
        facts.push_back({"records_sanitizes", "The event log records sanitizes", keeps(0x09)});
    }
    if (records.events && records.events->time.set_by_host) {
        facts.push_back({"drive_date", "The drive's date when it was read",
                         nvme::to_string(records.events->time)});
    }
}

std::vector<Fact> nvme_state(const nvme::Records& records) {
    std::vector<Fact> facts;
    if (records.controller) {
        add_nvme_identity_facts(*records.controller, facts);
    }
    if (records.health) {
        add_nvme_health_facts(*records.health, facts);
    }
    add_nvme_log_facts(records, facts);
    return facts;
}

std::optional<ErrorCount> nvme_error_count(const nvme::Records& records, std::uint32_t index) {
    const auto count = lifetime_errors(records);
    if (!count) {
        return std::nullopt;
    }
    ErrorCount errors{
        .source = {index, nvme::error_log_id, records.errors ? records.errors->origin : Origin{}},
        .count = *count,
        .numbered = true,
        .slots = records.controller ? records.controller->error_slots : std::nullopt,
        .how_to_capture = "\"smartctl -l error,256\" captures the whole log.",
    };
    if (records.health && records.health->error_entries &&
        count == value_of(records.health->error_entries)) {
        errors.source = {index, nvme::health_log_id, records.health->error_entries->origin};
    }
    if (const auto& log = records.errors; log && fills_slots_read(*log)) {
        if (log->slots) {
            errors.slots = *log->slots;
        }
        // Numbers may skip, so the slots read can span more errors than there are slots.
        const std::uint64_t oldest = log->entries.empty() ? *count : log->entries.front().number;
        const std::uint64_t read = log->slots_read.value_or(0);
        errors.captured = std::max(read, oldest <= *count ? *count - oldest + 1 : 0);
        if (errors.slots) {
            errors.slots = errors.captured + (std::max(*errors.slots, read) - read);
        }
    } else if (log) {  // it has room, so what is missing was dropped, not overwritten
        errors.slots.reset();
        errors.captured = *count;
    }
    return errors;
}

}  // namespace

History nvme_history(const AcquisitionAnalysis& acquisition, std::uint32_t index) {
    const nvme::Records& records = acquisition.evidence.nvme;
    History history{.clock = nvme_clock(records, index),
                    .state = nvme_state(records),
                    .errors = nvme_error_count(records, index)};
    if (records.health) {
        history.counters = nvme_counters(*records.health, index);
    }
    // Within one hour, events are listed in this order: a test ends before what aborted it.
    if (records.self_tests) {
        history.tracks.push_back(nvme_self_test_track(*records.self_tests, index));
    }
    if (records.events) {
        history.tracks.push_back(nvme_event_track(*records.events, history.clock.hours, index));
    }
    if (records.sanitize) {
        Track* persistent = records.events ? &history.tracks.back() : nullptr;
        history.tracks.push_back(nvme_sanitize_track(*records.sanitize, persistent, index));
    }
    if (records.errors) {
        history.tracks.push_back(nvme_error_track(*records.errors, records, index));
    }
    for (Track& track : history.tracks) {
        track.up_to_date = track.up_to_date && acquisition.is_sound(track.log);
    }
    return history;
}

}  // namespace dw
