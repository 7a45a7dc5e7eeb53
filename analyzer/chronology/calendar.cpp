#include "analyzer/chronology/calendar.hpp"

#include <algorithm>

namespace dw {
namespace {

constexpr PowerOnHours one_hour{1};

// A dying drive can take many minutes to read, and the stated time is the end of that.
UtcTime began(const AcquisitionAnalysis& acquisition) {
    const auto& live = acquisition.evidence.acquisition.live;
    return live ? std::min(live->started, acquisition.time->earliest) : acquisition.time->earliest;
}

// An anchor that contradicts anything is dropped. Acquisitions that contradict each other still
// bound their own entries.
std::vector<KnownPoint> usable_points(const std::vector<KnownPoint>& points, bool& consistent) {
    std::vector<KnownPoint> usable;
    for (const KnownPoint& point : points) {
        bool keep = true;
        for (const KnownPoint& other : points) {
            if (contradict(point, other)) {
                keep &= point.acquisition.has_value();
                consistent &= !point.acquisition || !other.acquisition;
            }
        }
        if (keep) {
            usable.push_back(point);
        }
    }
    return usable;
}

// `one_clock`: the event and the point can be taken to be on the same run of the clock.
void bound_by(Event& event, const KnownPoint& point, bool one_clock) {
    const auto& between = event.hours.between;
    const PowerOnHours first = between ? between->least : event.hours.candidates->front();
    const PowerOnHours last = between ? between->most : event.hours.candidates->back();
    const bool held = event.is_held_by(point.acquisition);
    // Its stamp may lag the clock, but the acquisition that lacked it came first.
    const bool came_after = point.acquisition && event.after_acquisition >= point.acquisition;
    Calendar& calendar = event.calendar;
    if (held || (one_clock && !came_after && last < point.least)) {
        const UtcTime latest =
            point.latest - std::max(PowerOnHours{}, point.least - last - one_hour);
        if (!calendar.latest || latest < *calendar.latest) {
            calendar.latest = latest;
            calendar.latest_from_anchor = !point.acquisition;
        }
    }
    if (!held && one_clock && point.bounds_from_below && first > point.most) {
        const UtcTime earliest = point.earliest + (first - point.most - one_hour);
        if (!calendar.earliest || earliest > *calendar.earliest) {
            calendar.earliest = earliest;
            calendar.earliest_from_anchor = !point.acquisition;
        }
    }
}

// An entry of a log without stamps came before the first acquisition that holds it. Only the
// status of the latest sanitize does not show that: a later one of the same kind leaves it as it
// is.
void bound_by_acquisitions(Event& event, const Analysis& analysis) {
    std::optional<UtcTime>& latest = event.calendar.latest;
    if (event.sources.front().log == nvme::sanitize_log_id) {
        const auto& time = analysis.acquisitions[event.last_acquisition()].time;
        latest = time ? std::optional(time->latest) : std::nullopt;
        return;
    }
    for (const Source& source : event.sources) {
        if (const auto& time = analysis.acquisitions[source.acquisition].time) {
            latest = std::min(latest.value_or(time->latest), time->latest);
        }
    }
}

}  // namespace

std::vector<KnownPoint> known_points(const Analysis& analysis) {
    std::vector<KnownPoint> points;
    for (std::uint32_t i = 0; i < analysis.acquisitions.size(); ++i) {
        const Clock& clock = analysis.acquisitions[i].clock;
        if (const auto& time = analysis.acquisitions[i].time; time && clock.hours) {
            points.push_back({*clock.lowest(), *clock.hours, began(analysis.acquisitions[i]),
                              time->latest, i, !clock.unit_in_doubt});
        }
    }
    for (const Anchor& anchor : analysis.options.anchors) {
        points.push_back({anchor.hours, anchor.hours, anchor.time, anchor.time});
    }
    return points;
}

bool contradict(const KnownPoint& a, const KnownPoint& b) {
    // Whole hours hide up to one; a drive's crystal may be off by a part in a thousand.
    const auto too_fast = [](const KnownPoint& from, const KnownPoint& to) {
        const PowerOnHours run = to.least - from.most;
        return run.count() > 0 && run - one_hour - run / 1000 > to.latest - from.earliest;
    };
    return too_fast(a, b) || too_fast(b, a);
}

bool is_below_earlier_clock(const Event& event,
                            const std::vector<AcquisitionAnalysis>& acquisitions) {
    return event.after_acquisition && is_placed(event) &&
           event.hours.candidates->back() < acquisitions[*event.after_acquisition].clock.floor();
}

bool shows_restart(const Event& event, const std::vector<AcquisitionAnalysis>& acquisitions) {
    return event.hours.reading == StampReading::after_clock ||
           is_below_earlier_clock(event, acquisitions);
}

bool clock_restarted(const Analysis& analysis) {
    return std::ranges::any_of(analysis.chronology.events, [&](const Event& event) {
        return shows_restart(event, analysis.acquisitions);
    });
}

void set_dates(Analysis& analysis) {
    std::vector<Event>& events = analysis.chronology.events;
    bool consistent = true;
    const std::vector<KnownPoint> points = usable_points(known_points(analysis), consistent);
    const bool one_clock = consistent && !clock_restarted(analysis);
    for (Event& event : events) {
        if (!event.implausible.empty()) {
            continue;
        }
        if (event.hours.reading == StampReading::no_stamp) {
            bound_by_acquisitions(event, analysis);
        }
        if (const auto since = event.after_acquisition;
            since && analysis.acquisitions[*since].time) {
            event.calendar.earliest = began(analysis.acquisitions[*since]);
        }
        if (is_placed(event) || event.hours.between) {
            for (const KnownPoint& point : points) {
                bound_by(event, point, one_clock);
            }
        }
        if (event.calendar.latest && event.calendar.earliest > event.calendar.latest) {
            event.calendar.earliest.reset();
            event.calendar.earliest_from_anchor = false;
        }
    }
}

}  // namespace dw
