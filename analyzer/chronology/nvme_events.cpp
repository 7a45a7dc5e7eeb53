// The order and hours of the persistent events, and the sanitize status beside them.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "analyzer/chronology/nvme_tracks.hpp"
#include "analyzer/validate/nvme_plausibility.hpp"
#include "formats/nvme/names.hpp"

namespace dw {
namespace {

using Milliseconds = std::chrono::milliseconds;
using OldestFirst = std::vector<const nvme::PersistentEvent*>;

// Follows the drive's timestamp from each power-on, through any changes that hosts make to it.
class HourEstimator {
public:
    std::optional<PowerOnHours> next(const nvme::PersistentEvent& entry,
                                     std::optional<PowerOnHours> stamp) {
        if (const auto* power_on = std::get_if<nvme::PersistentEvent::PowerOn>(&entry.detail);
            power_on != nullptr && stamp) {
            const Milliseconds powered(
                static_cast<std::int64_t>(power_on->powered_for.value_or(0)));
            known_ = {powered, entry.time};
        } else if (entry.type == 0x04) {
            known_.reset();
        } else if (const auto* change =
                       std::get_if<nvme::PersistentEvent::ClockChange>(&entry.detail)) {
            const auto powered = at(change->previous);
            known_ = powered ? std::optional(Known{*powered, entry.time}) : std::nullopt;
        } else if (stamp && !known_) {
            known_ = {*stamp, entry.time};
        }
        const auto powered = at(entry.time);
        return powered ? std::optional(std::chrono::floor<PowerOnHours>(*powered)) : std::nullopt;
    }

private:
    struct Known {
        Milliseconds powered;  // over the drive's life
        nvme::Timestamp time;
    };

    [[nodiscard]] std::optional<Milliseconds> at(const nvme::Timestamp& time) const {
        constexpr std::chrono::years longest{40};
        if (!known_ || time.set_by_host != known_->time.set_by_host ||
            time.value < known_->time.value || known_->powered > longest) {
            return std::nullopt;
        }
        return known_->powered + (time.value - known_->time.value);
    }

    std::optional<Known> known_;
};

// Whether the stamps keep the order of the events. Whole hours may differ by one in rounding.
bool stamps_keep_order(const Track& track, PowerOnHours clock) {
    PowerOnHours highest{};
    for (const auto& [event, key] : track.entries) {
        const PowerOnHours stamp = event.hours.recorded.value_or(highest);
        if (stamp + PowerOnHours{1} < highest || stamp > clock + PowerOnHours{1}) {
            return false;
        }
        highest = std::max(highest, stamp);
    }
    return true;
}

// Only power-ons and health snapshots have hours. Any other event lies between the nearest two.
void place_between_stamps(Track& track, const OldestFirst& entries, PowerOnHours clock) {
    std::vector<PowerOnHours> ceilings(entries.size() + 1, clock);
    for (std::size_t i = entries.size(); i-- > 0;) {
        ceilings[i] = track.entries[i].event.hours.recorded.value_or(ceilings[i + 1]);
    }
    HourEstimator estimator;
    PowerOnHours least{};
    for (std::size_t i = 0; i < entries.size(); ++i) {
        Event& event = track.entries[i].event;
        const auto estimate = estimator.next(*entries[i], event.hours.recorded);
        if (event.hours.recorded) {
            least = *event.hours.recorded;
            continue;
        }
        const auto [first, last] = std::minmax(least, ceilings[i]);
        const bool fits = estimate >= first && estimate <= last;
        event.hours.between = {first, last, fits ? estimate : std::nullopt};
    }
}

// The size is left out, since another tool's reading does not give it.
EntryKey key_of_persistent(const nvme::PersistentEvent& entry, const Event& event) {
    const auto* power_on = std::get_if<nvme::PersistentEvent::PowerOn>(&entry.detail);
    return {content_key({
        entry.type,
        static_cast<std::uint64_t>(entry.time.value.count()),
        static_cast<std::uint64_t>(event.hours.recorded.value_or(PowerOnHours{}).count()),
        power_on == nullptr ? 0 : power_on->power_cycle.value_or(0),
        power_on == nullptr ? 0 : power_on->powered_for.value_or(0),
    })};
}

bool agrees_with_status(const Event& event, const nvme::SanitizeStatus& status) {
    const std::string outcome = fact_text(event.facts, nvme_fact::outcome);
    const std::string kind = fact_text(event.facts, nvme_fact::erase_kind);
    const bool same_kind = kind.empty() || (status.command & 7) == 0 ||
                           kind == nvme::sanitize_action_name(status.command);
    const bool running = (status.status & 7) == 2;
    return same_kind && (running ? fact_text(event.facts, nvme_fact::phase) == erase_phase::started
                                 : outcome == nvme::sanitize_result_name(status.status));
}

}  // namespace

Track nvme_event_track(const nvme::EventLog& log, std::optional<PowerOnHours> clock,
                       std::uint32_t acquisition) {
    const EventOrder order = order_of(log);
    OldestFirst entries;
    for (const nvme::PersistentEvent& entry : log.events) {
        entries.push_back(&entry);
    }
    if (order != EventOrder::oldest_first) {
        std::reverse(entries.begin(), entries.end());
    }
    Track track{
        .log = nvme::event_log_id,
        .stamps = Track::Stamps::full,
        .ordered = order == EventOrder::newest_first || order == EventOrder::oldest_first,
    };
    std::array<const nvme::PersistentEvent*, 2> open{};  // the format and the sanitize under way
    std::string_view running;
    for (const nvme::PersistentEvent* entry : entries) {
        const nvme::PersistentEvent* start = nullptr;
        if (track.ordered && entry->type >= 0x07 && entry->type <= 0x0a) {
            const bool begins = entry->type % 2 == 1;
            start = std::exchange(open.at((entry->type - 7U) / 2), begins ? entry : nullptr);
        }
        Event event = describe_persistent_event(*entry, start, running);
        event.sources = {{acquisition, track.log, entry->origin}};
        const EntryKey key = key_of_persistent(*entry, event);
        track.entries.push_back({std::move(event), key});
        const auto* power_on = std::get_if<nvme::PersistentEvent::PowerOn>(&entry->detail);
        running = power_on != nullptr && track.ordered ? power_on->firmware : running;
    }
    if (track.ordered && clock && stamps_keep_order(track, *clock)) {
        place_between_stamps(track, entries, *clock);
    }
    return track;
}

Track nvme_sanitize_track(const nvme::SanitizeStatus& status, Track* persistent,
                          std::uint32_t acquisition) {
    Track track{.log = nvme::sanitize_log_id};
    const unsigned outcome = status.status & 7U;
    if (outcome == 0 || outcome > 4) {
        return track;
    }
    const Source source{acquisition, track.log, status.origin};
    if (persistent != nullptr && persistent->ordered) {
        const auto latest = std::find_if(
            persistent->entries.rbegin(), persistent->entries.rend(), [](const TrackEntry& entry) {
                return entry.event.kind != EventKind::format &&
                       find_fact(entry.event.facts, nvme_fact::phase) != nullptr;
            });
        if (latest != persistent->entries.rend() && agrees_with_status(latest->event, status)) {
            latest->event.sources.push_back(source);
            track.up_to_date = false;
            return track;
        }
    }
    const std::string kind(nvme::sanitize_action_name(status.command));
    const std::string result(nvme::sanitize_result_name(status.status));
    Event event{
        .kind = kind_of_sanitize(status.command),
        .description = fmt::format("Latest sanitize ({}): {}", kind, result),
        .facts = {{nvme_fact::erase_kind, "Kind", kind},
                  {nvme_fact::outcome, "Outcome", result},
                  {nvme_fact::phase, "Phase", std::string(erase_phase::latest)}},
        .sources = {source},
    };
    track.entries.push_back({std::move(event), {content_key({outcome, status.command})}});
    return track;
}

}  // namespace dw
