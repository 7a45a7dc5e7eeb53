// What each persistent event says.

#include <fmt/core.h>

#include <variant>

#include "analyzer/chronology/nvme_tracks.hpp"
#include "analyzer/validate/nvme_plausibility.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/nvme/names.hpp"

namespace dw {
namespace {

using Persistent = nvme::PersistentEvent;

class EventWording {
public:
    EventWording(const Persistent& entry, const Persistent* start, std::string_view running)
        : entry_(entry), start_(start), running_(running) {}

    Event operator()(std::monostate /*nothing*/) const {
        const std::string_view name = nvme::event_type_name(entry_.type);
        Event event{.kind = kind_of_bare_event(),
                    .description = name.empty() ? fmt::format("Event of type {:02X}h", entry_.type)
                                                : std::string(name)};
        if (entry_.type >= 0x01 && entry_.type <= 0x0a) {
            event.description += "; its details could not be read";
        }
        if (event.kind == EventKind::format || event.kind == EventKind::sanitize) {
            add_phase(event, entry_.type % 2 == 1 ? erase_phase::started : erase_phase::ended);
        }
        return event;
    }

    Event operator()(const nvme::Health& health) const {
        Event event{.kind = EventKind::other, .description = "Health snapshot"};
        if (health.power_on_hours) {
            event.hours.recorded = believable_hours(*health.power_on_hours);
        }
        const auto add = [&](std::string_view key, std::string_view label, const auto& count) {
            if (const auto value = value_of(count)) {
                event.facts.push_back({key, label, *value});
            }
        };
        add("power_cycles", "Power cycles", health.power_cycles);
        add("data_units_written", "Data written, in units of 512,000 bytes", health.units_written);
        add("media_errors", "Media errors", health.media_errors);
        add("error_entries", "Error entries", health.error_entries);
        return event;
    }

    Event operator()(const Persistent::FirmwareCommit& commit) const {
        const nvme::Status status{commit.status_type, commit.status_code};
        // These statuses say that the image was taken, and will run after a reset.
        const bool taken = status == nvme::Status{} ||
                           (status.type == 1 &&
                            (status.code == 0x0b || (status.code >= 0x10 && status.code <= 0x12)));
        const std::string outcome = taken ? "accepted" : "refused: " + nvme::status_name(status);
        return {
            .kind = EventKind::firmware_change,
            .description = fmt::format("Firmware {} sent in place of {}, and {}",
                                       printable(commit.new_revision),
                                       printable(commit.old_revision), outcome),
            .facts = {{nvme_fact::old_firmware, "Firmware before", commit.old_revision},
                      {nvme_fact::new_firmware, "Firmware sent", commit.new_revision},
                      {"action", "Asked to", std::string(nvme::commit_action_name(commit.action))},
                      {"slot", "Firmware slot", std::uint64_t{commit.slot}},
                      {nvme_fact::outcome, "Outcome", outcome}},
        };
    }

    Event operator()(const Persistent::ClockChange& change) const {
        Event event{.kind = EventKind::clock_change, .description = "A host set the drive's date"};
        if (const auto previous = nvme::claimed_time(change.previous)) {
            event.description = "A host changed the drive's date from " + to_readable(*previous);
            event.facts.push_back(
                {"previous_host_time", "Date before, by a host's claim", to_iso8601(*previous)});
            if (const auto now = nvme::claimed_time(entry_.time); now && *now < *previous) {
                event.facts.push_back({nvme_fact::set_back, "Set back by, seconds",
                                       std::int64_t{(*previous - *now).count()}});
            }
        }
        return event;
    }

    Event operator()(const Persistent::PowerOn& power_on) const {
        Event event{.kind = EventKind::power_on,
                    .description = "Power-on or reset",
                    .facts = {{"firmware", "Firmware", power_on.firmware}}};
        if (!running_.empty() && !power_on.firmware.empty() && running_ != power_on.firmware) {
            event.description += fmt::format(", now with firmware {} in place of {}",
                                             printable(power_on.firmware), printable(running_));
            event.facts = {{nvme_fact::old_firmware, "Firmware before", std::string(running_)},
                           {nvme_fact::new_firmware, "Firmware now", power_on.firmware}};
        }
        if (power_on.power_cycle) {
            event.facts.push_back(
                {"power_cycle", "Power cycle", std::uint64_t{*power_on.power_cycle}});
        }
        // 0 is true of the first power-on alone; later it means that the field is not kept.
        if (power_on.powered_for > 0U || (power_on.powered_for && power_on.power_cycle <= 1U)) {
            event.hours.recorded =
                believable_hours({.value = power_on.powered_for.value_or(0) / 3'600'000});
        }
        return event;
    }

    Event operator()(const Persistent::HardwareError& error) const {
        return {
            .kind = EventKind::other,
            .description = fmt::format("Hardware event: {}", nvme::hardware_error_name(error.code)),
            .facts = {{"code", "Code", std::uint64_t{error.code}}},
        };
    }

    Event operator()(const Persistent::NamespaceChange& change) const {
        const unsigned operation = change.command & 0x0fU;
        const std::string what = operation == 0   ? "created"
                                 : operation == 1 ? "deleted"
                                                  : "changed";
        return {
            .kind = EventKind::other,
            .description = change.namespace_id == every_namespace
                               ? "Every namespace " + what
                               : fmt::format("Namespace {} {}", change.namespace_id, what),
            .facts = {{nvme_fact::namespace_change, "The namespace was", what},
                      {"sectors", "Its size, sectors", change.sectors}},
        };
    }

    Event operator()(const Persistent::FormatStart& start) const {
        Event event = begun(EventKind::format, "Format", nvme::format_erase_name(start.command));
        // The attributes say whether a format, or its secure erase, takes every namespace along.
        const bool erases = (start.command >> 9 & 7) != 0;
        const bool all =
            start.namespace_id == every_namespace || bit(start.attributes, erases ? 1 : 0);
        event.facts.push_back(
            {"scope", "Applies to",
             all ? "every namespace" : fmt::format("namespace {}", start.namespace_id)});
        return event;
    }

    Event operator()(const Persistent::FormatEnd& end) const {
        const auto* start = started_as<Persistent::FormatStart>();
        return ended(EventKind::format, "Format", nvme::format_result_name(end.result),
                     start == nullptr ? "" : nvme::format_erase_name(start->command));
    }

    Event operator()(const Persistent::SanitizeStart& start) const {
        return begun(kind_of_sanitize(start.command), "Sanitize",
                     nvme::sanitize_action_name(start.command));
    }

    Event operator()(const Persistent::SanitizeEnd& end) const {
        const auto* start = started_as<Persistent::SanitizeStart>();
        return ended(start == nullptr ? EventKind::sanitize : kind_of_sanitize(start->command),
                     "Sanitize",
                     (end.status & 7) == 0 ? "undefined" : nvme::sanitize_result_name(end.status),
                     start == nullptr ? "" : nvme::sanitize_action_name(start->command));
    }

private:
    static constexpr std::uint32_t every_namespace = 0xffff'ffff;

    [[nodiscard]] EventKind kind_of_bare_event() const {
        switch (entry_.type) {
            case 0x02: return EventKind::firmware_change;
            case 0x03: return EventKind::clock_change;
            case 0x04: return EventKind::power_on;
            case 0x07:
            case 0x08: return EventKind::format;
            case 0x09:
            case 0x0a: return EventKind::sanitize;
            default: return EventKind::other;
        }
    }

    template <typename Start>
    [[nodiscard]] const Start* started_as() const {
        return start_ == nullptr ? nullptr : std::get_if<Start>(&start_->detail);
    }

    static void add_phase(Event& event, std::string_view phase) {
        event.facts.push_back({nvme_fact::phase, "Phase", std::string(phase)});
    }

    static Event begun(EventKind kind, std::string_view name, std::string_view erase) {
        Event event{.kind = kind,
                    .description = fmt::format("{} started ({})", name, erase),
                    .facts = {{nvme_fact::erase_kind, "Kind", std::string(erase)}}};
        add_phase(event, erase_phase::started);
        return event;
    }

    static Event ended(EventKind kind, std::string_view name, std::string_view outcome,
                       std::string_view erase) {
        Event event{.kind = kind,
                    .description = fmt::format("{} ended: {}", name, outcome),
                    .facts = {{nvme_fact::outcome, "Outcome", std::string(outcome)}}};
        if (!erase.empty()) {
            event.facts.push_back({nvme_fact::erase_kind, "Kind", std::string(erase)});
        }
        add_phase(event, erase_phase::ended);
        return event;
    }

    const Persistent& entry_;
    const Persistent* start_;
    std::string_view running_;
};

}  // namespace

EventKind kind_of_sanitize(std::uint32_t command) {
    const std::uint32_t action = command & 7;
    return action == 1 || action == 5 ? EventKind::other : EventKind::sanitize;
}

Event describe_persistent_event(const Persistent& entry, const Persistent* start,
                                std::string_view running) {
    Event event = std::visit(EventWording(entry, start, running), entry.detail);
    // The claim stays out of Event::calendar, which holds only what the drive itself vouches for.
    if (const auto claimed = nvme::claimed_time(entry.time)) {
        event.description += fmt::format(" (a host's clock claims {})", to_readable(*claimed));
        event.facts.push_back(
            {nvme_fact::host_time, "Date, by a host's claim", to_iso8601(*claimed)});
    } else if (!entry.time.set_by_host) {
        event.facts.push_back({"ms_since_reset", "Milliseconds since the last reset",
                               std::int64_t{entry.time.value.count()}});
    }
    if (entry.time.may_have_paused) {
        event.facts.push_back({"time_may_have_paused", "The timestamp may have paused", true});
    }
    return event;
}

}  // namespace dw
