#include "analyzer/chronology/sessions.hpp"

#include <algorithm>
#include <utility>

namespace dw {
namespace {

constexpr Uptime uptime_period{std::int64_t{1} << 32};
constexpr Uptime jitter{2000};

// When an error happened, by the uptime counter. Samsung disks leave a stale stamp in the last
// slot, so the slot before it may be the truer one.
struct Moment {
    Uptime last;
    Uptime highest;
};

std::optional<Moment> moment_of(const Event& event) {
    if (event.kind != EventKind::error || !event.is_sound() || event.commands.empty() ||
        event.commands.back().slot == Command::Slot::garbage) {
        return std::nullopt;
    }
    const auto last = event.commands.back().uptime;
    if (!last || last->count() == 0) {
        return std::nullopt;
    }
    const auto before = event.commands.size() > 1 ? event.commands.end()[-2].uptime : last;
    return Moment{*last, std::max(*last, before.value_or(*last))};
}

// A higher stamp that the error before had already reached may be left from an earlier power-on.
Moment without_old_history(Moment later, Moment earlier) {
    return later.highest > earlier.highest ? later : Moment{later.last, later.last};
}

// The hours that may lie between two errors; none if their stamps are worthless.
std::vector<PowerOnHours> hours_apart(const Event& earlier, const Event& later) {
    if (!is_placed(earlier) || !is_placed(later)) {
        // Stamps that are off the present clock may still measure the time between them.
        const bool measure = earlier.hours.reading == later.hours.reading &&
                             (later.hours.reading == StampReading::no_clock ||
                              later.hours.reading == StampReading::after_clock);
        const PowerOnHours span{(*later.hours.recorded - *earlier.hours.recorded).count() & 0xffff};
        return measure ? std::vector{span} : std::vector<PowerOnHours>{};
    }
    std::vector<PowerOnHours> spans;
    for (const PowerOnHours from : *earlier.hours.candidates) {
        for (const PowerOnHours to : *later.hours.candidates) {
            if (to >= from) {
                spans.push_back(to - from);
            }
        }
    }
    std::sort(spans.begin(), spans.end());
    return spans;
}

// Whether the uptime advanced as the hours did, after any number of wraps.
bool fits_one_power_on(Moment earlier, Moment later, PowerOnHours span) {
    const Uptime slack = PowerOnHours{1} + Uptime(span) / 1000 + jitter;
    const Uptime least = std::max<Uptime>(span - slack, -jitter);
    const Uptime most = span + slack;
    for (const Uptime step : {later.last - earlier.last, later.highest - earlier.last,
                              later.highest - earlier.highest}) {
        const Uptime above_least = ((step - least) % uptime_period + uptime_period) % uptime_period;
        if (least + above_least <= most) {
            return true;
        }
    }
    return false;
}

// An uptime that fell to one that the hours since the error before have room for, or that is
// shorter than those hours, shows a restart. One that merely drifts from the hours does not: many
// drives count no hours while they sleep.
bool shows_restart(Moment earlier, Moment later, const std::vector<PowerOnHours>& spans) {
    const auto could_be_one = [&](PowerOnHours span) {
        return fits_one_power_on(earlier, later, span);
    };
    if (spans.empty() || std::any_of(spans.begin(), spans.end(), could_be_one)) {
        return false;
    }
    const bool ticks = later.last != earlier.last && later.last > jitter;
    const bool had_time =
        later.last <= spans.back() + Uptime(spans.back()) / 1000 + PowerOnHours{1} + jitter;
    return (had_time && later.highest + jitter < earlier.last) ||
           (ticks && later.highest < spans.front() - PowerOnHours{1});
}

}  // namespace

std::vector<Session> find_sessions(std::vector<Node>& nodes) {
    std::vector<Session> sessions;
    // For each node, the last error with an uptime that a log places at or before it.
    std::vector<std::optional<std::uint32_t>> last_timed(nodes.size());
    for (std::uint32_t i = 0; i < nodes.size(); ++i) {
        Event& event = nodes[i].event;
        for (const std::uint32_t earlier : nodes[i].before) {
            last_timed[i] = std::max(last_timed[i], last_timed[earlier]);
        }
        const auto moment = moment_of(event);
        if (!moment) {
            continue;
        }
        const auto previous = std::exchange(last_timed[i], i);
        if (!previous || *previous != sessions.back().events.back()) {
            sessions.push_back({.first = moment->last});
        } else {
            const Moment earlier = *moment_of(nodes[*previous].event);
            const Moment later = without_old_history(*moment, earlier);
            const auto spans = hours_apart(nodes[*previous].event, event);
            if (spans.empty() || !fits_one_power_on(earlier, later, spans.front())) {
                sessions.push_back(
                    {.first = moment->last, .restart_shown = shows_restart(earlier, later, spans)});
            }
        }
        sessions.back().events.push_back(i);
        sessions.back().last = moment->last;
        event.session = static_cast<std::uint32_t>(sessions.size() - 1);
    }
    return sessions;
}

}  // namespace dw
