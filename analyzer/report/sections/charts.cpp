#include "analyzer/report/sections/charts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

struct Scale {
    std::int64_t from = 0;
    std::int64_t to = 1;

    [[nodiscard]] bool holds(std::int64_t value) const { return from <= value && value <= to; }
    [[nodiscard]] double at(std::int64_t value) const {
        return static_cast<double>(std::clamp(value, from, to) - from) /
               static_cast<double>(to - from);
    }

    // At most seven, in steps of 1, 2 or 5 times a power of ten.
    template <typename Name>
    [[nodiscard]] std::vector<Chart::Tick> ticks(Name name) const {
        std::int64_t step = 1;
        for (int turn = 0; (to - from) / step > 6; ++turn) {
            step = turn % 3 == 1 ? step / 2 * 5 : step * 2;
        }
        std::vector<Chart::Tick> ticks;
        for (std::int64_t n = (from + step - 1) / step; n <= to / step; ++n) {
            ticks.push_back({at(n * step), name(static_cast<std::uint64_t>(n * step))});
        }
        return ticks;
    }
};

enum class LaneId : std::uint8_t {
    erasures,
    errors,
    uncertain_errors,
    damage,
    other_errors,
    suspect,
    failed_tests,
    passed_tests,
    other_tests,
    other,
    uncertain_other,
};

// Collects marks, and gives back only the lanes that got any.
class Lanes {
public:
    void mark(LaneId lane, double at) { ++lanes_[lane].marks[at]; }
    void tie(LaneId lane, double from, double to) { lanes_[lane].ties.emplace(from, to); }
    [[nodiscard]] bool tied() const {
        return std::ranges::any_of(lanes_, [](const auto& lane) {
            return !lane.second.ties.empty() && !lane.second.marks.empty();
        });
    }

    [[nodiscard]] std::vector<Chart::Lane> finish() const {
        // In the order of LaneId.
        constexpr std::array<std::pair<std::string_view, Tone>, 11> looks{{
            {"Formats and erases", Tone::alarm},
            {"Errors", Tone::alarm},
            {"Errors, hour in doubt", Tone::doubt},
            {"Read or write failures", Tone::alarm},
            {"Other errors", Tone::neutral},
            {"Suspect sectors", Tone::doubt},
            {"Self-tests failed", Tone::alarm},
            {"Self-tests passed", Tone::good},
            {"Self-tests, no result", Tone::neutral},
            {"Other events", Tone::neutral},
            {"Others, hour in doubt", Tone::doubt},
        }};
        std::vector<Chart::Lane> lanes;
        for (const auto& [id, content] : lanes_) {
            const auto& [name, tone] = looks.at(static_cast<std::size_t>(id));
            Chart::Lane& lane = lanes.emplace_back(Chart::Lane{name, tone});
            for (const auto& [at, count] : content.marks) {
                lane.marks.push_back({at, count});
            }
            for (const auto& [from, to] : content.ties) {
                if (!lane.spans.empty() && from <= lane.spans.back().to) {
                    lane.spans.back().to = std::max(lane.spans.back().to, to);
                } else {
                    lane.spans.push_back({from, to});
                }
            }
        }
        return lanes;
    }

private:
    struct Content {
        std::map<double, std::uint64_t> marks;
        std::set<std::pair<double, double>> ties;
    };
    std::map<LaneId, Content> lanes_;
};

std::span<const PowerOnHours> hours_of(const Event& event) {
    if (event.hours.candidates && event.is_sound()) {
        return *event.hours.candidates;
    }
    return {};
}

// Of the events that have only a range of hours, those worth a band of their own.
std::optional<EventHours::Between> erasure_hours(const Event& event) {
    const bool erasure = event.kind == EventKind::format || event.kind == EventKind::sanitize;
    return erasure && event.implausible.empty() ? event.hours.between : std::nullopt;
}

LaneId lane_in_time(const Event& event) {
    const bool certain = hours_of(event).size() == 1;
    if (event.kind == EventKind::error) {
        return certain ? LaneId::errors : LaneId::uncertain_errors;
    }
    if (!certain) {
        return LaneId::uncertain_other;
    }
    if (event.kind != EventKind::self_test) {
        return event.kind == EventKind::pending_defect ? LaneId::suspect : LaneId::other;
    }
    if (!event.failed) {
        return LaneId::other_tests;
    }
    return *event.failed ? LaneId::failed_tests : LaneId::passed_tests;
}

// The errors of a gap lie between the errors on either side, or the ends of the drive's life.
Chart::Lane gap_lane(const Chronology& chronology, Scale scale, std::int64_t now) {
    Chart::Lane lane{"Errors not shown", Tone::neutral};
    const auto placed = [](const Event& event) {
        return event.kind == EventKind::error && !hours_of(event).empty();
    };
    const std::vector<Event>& events = chronology.events;
    for (const Gap& gap : chronology.gaps) {
        const auto next = gap.before_event ? events.begin() + *gap.before_event : events.end();
        if (next != events.end() && !placed(*next)) {
            continue;
        }
        const auto before = std::find_if(std::reverse_iterator(next), events.rend(), placed);
        const std::int64_t from = before == events.rend() ? 0 : hours_of(*before).front().count();
        const std::int64_t to = next == events.end() ? now : hours_of(*next).back().count();
        if (from <= to && to >= scale.from && from <= scale.to) {
            lane.spans.push_back({scale.at(from), scale.at(to)});
        }
    }
    return lane;
}

Chart time_chart(const Analysis& analysis, Scale scale, std::int64_t now) {
    Lanes lanes;
    for (const Event& event : analysis.chronology.events) {
        const std::span<const PowerOnHours> hours = hours_of(event);
        for (const PowerOnHours hour : hours) {
            if (scale.holds(hour.count())) {
                lanes.mark(lane_in_time(event), scale.at(hour.count()));
            }
        }
        if (const auto range = erasure_hours(event);
            range && range->most.count() >= scale.from && range->least.count() <= scale.to) {
            lanes.tie(LaneId::erasures, scale.at(range->least.count()),
                      scale.at(range->most.count()));
        }
        if (hours.size() > 1 && scale.holds(hours.front().count())) {
            lanes.tie(lane_in_time(event), scale.at(hours.front().count()),
                      scale.at(hours.back().count()));
        }
    }
    Chart chart{
        .axis = "Hours switched on", .ticks = scale.ticks(grouped), .lanes = lanes.finish()};
    append(chart.caption, lanes.tied() ? "An event whose hour is in doubt is drawn at every hour "
                                         "that fits, and these are joined; it happened only once."
                                       : "");
    if (Chart::Lane gaps = gap_lane(analysis.chronology, scale, now);
        !gaps.spans.empty() && !chart.lanes.empty()) {
        chart.lanes.insert(chart.lanes.begin(), std::move(gaps));
    }
    if (std::ranges::any_of(chart.lanes,
                            [](const Chart::Lane& lane) { return lane.marks.empty(); })) {
        append(chart.caption, "A band means somewhere within these hours, not all through them.");
    }
    for (std::size_t i = 0; i < analysis.acquisitions.size(); ++i) {
        const std::optional<PowerOnHours>& hours = analysis.acquisitions[i].clock.hours;
        if (hours && scale.holds(hours->count())) {
            chart.flags.push_back(
                {scale.at(hours->count()), analysis.acquisitions.size() == 1
                                               ? "Logs read at " + hours_text(*hours)
                                               : fmt::format("Read #{}", i + 1)});
        }
    }
    std::ranges::stable_sort(chart.flags, {}, &Chart::Tick::at);
    return chart;
}

void add_time_charts(std::vector<Chart>& charts, const Analysis& analysis) {
    std::set<std::int64_t> error_hours;
    std::int64_t now = 1;
    std::uint64_t unplaced = 0;
    for (const Event& event : analysis.chronology.events) {
        unplaced += hours_of(event).empty() && !erasure_hours(event) ? 1U : 0U;
        for (const PowerOnHours hour : hours_of(event)) {
            now = std::max(now, hour.count());
            if (event.kind == EventKind::error) {
                error_hours.insert(hour.count());
            }
        }
    }
    for (const AcquisitionAnalysis& acquisition : analysis.acquisitions) {
        now = std::max(now, acquisition.clock.hours.value_or(PowerOnHours{}).count());
    }
    Chart life = time_chart(analysis, {0, now}, now);
    if (life.lanes.empty()) {
        return;
    }
    std::string caption = "The drive's working life. Time spent switched off does not show.";
    append(caption, life.caption);
    if (unplaced > 0) {
        append(caption,
               fmt::format("Not drawn: {} whose hour is not known.", counted(unplaced, "event")));
    }
    life.caption = caption;
    charts.push_back(std::move(life));

    const std::int64_t spread =
        error_hours.empty() ? 0 : *error_hours.rbegin() - *error_hours.begin();
    if (spread > 0 && spread < now / 12) {
        const std::int64_t margin = spread / 8 + 1;
        const std::int64_t last = *error_hours.rbegin();
        const Scale near{std::max<std::int64_t>(0, *error_hours.begin() - margin),
                         now - last <= 4 * spread ? now : last + margin};
        charts.emplace_back(time_chart(analysis, near, now)).caption =
            "The hours around the errors, enlarged.";
    }
}

LaneId lane_on_drive(const Event& event) {
    if (event.kind == EventKind::self_test) {
        return LaneId::failed_tests;
    }
    if (event.kind == EventKind::pending_defect) {
        return LaneId::suspect;
    }
    return event.error_class == ErrorClass::medium ? LaneId::damage : LaneId::other_errors;
}

void add_drive_chart(std::vector<Chart>& charts, const Analysis& analysis) {
    const std::uint64_t capacity = analysis.drive.capacity.value_or(0);
    const std::uint64_t sector = analysis.drive.sector_size.value_or(0);
    if (capacity == 0 || capacity > (std::uint64_t{1} << 60U) || sector == 0) {
        return;
    }
    const Scale scale{0, static_cast<std::int64_t>(capacity)};
    Lanes lanes;
    std::uint64_t beyond = 0;
    for (const Event& event : analysis.chronology.events) {
        if (!event.lba || !event.is_sound()) {
            continue;
        }
        if (event.lba->value < capacity / sector) {
            lanes.mark(lane_on_drive(event),
                       scale.at(static_cast<std::int64_t>(event.lba->value * sector)));
        } else {
            ++beyond;
        }
    }
    Chart chart{
        .caption =
            "Where on the drive the events that name a sector lie. These are addresses as "
            "the computer sees them, not physical places.",
        .axis = "Distance from the start of the drive",
        .ticks =
            scale.ticks([](std::uint64_t bytes) { return bytes > 0 ? size_text(bytes) : "0"; }),
        .flags = {{1, "End, " + size_text(capacity)}},
        .lanes = lanes.finish(),
    };
    if (beyond > 0) {
        append(chart.caption,
               fmt::format("Not drawn: {} past the end.", counted(beyond, "address")));
    }
    if (!chart.lanes.empty()) {
        charts.push_back(std::move(chart));
    }
}

}  // namespace

std::vector<Chart> charts_of(const Analysis& analysis) {
    std::vector<Chart> charts;
    add_time_charts(charts, analysis);
    add_drive_chart(charts, analysis);
    for (std::size_t i = 0; i < charts.size(); ++i) {
        charts[i].name = fmt::format("Figure {}", i + 1);
    }
    return charts;
}

}  // namespace dw::doc
