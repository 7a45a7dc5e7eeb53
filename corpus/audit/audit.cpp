#include "corpus/audit/audit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <tuple>

#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw::sim {
namespace {

using TrueKind = TrueEvent::Kind;

class Audit {
public:
    Audit(const Analysis& analysis, const SimulatedDrive& drive,
          std::span<const History::Reading> readings, Tightness& tightness)
        : analysis_(analysis), drive_(drive), readings_(readings), tightness_(tightness) {}

    std::vector<Untruth> run() {
        ++tightness_.analyses;
        check_clocks();
        if (match_entries()) {
            for (std::size_t i = 0; i < events().size(); ++i) {
                ++tightness_.events;
                check_hours(i);
                check_dates(i);
                check_order(i);
                check_content(i);
            }
            check_sessions();
            check_gaps();
        }
        return std::move(found_);
    }

private:
    [[nodiscard]] const std::vector<Event>& events() const { return analysis_.chronology.events; }
    [[nodiscard]] const TrueEvent& truth(std::size_t event) const {
        return drive_.truth()[true_index_[event]];
    }

    void fail(std::string_view kind, std::size_t event, const std::string& detail) {
        found_.push_back({std::string(kind), fmt::format("event {} ({}, true hour {}): {}", event,
                                                         to_string(events()[event].sources.front()),
                                                         truth(event).hour.count(), detail)});
    }

    void check_clocks() {
        for (std::size_t i = 0; i < readings_.size(); ++i) {
            const auto hours = analysis_.acquisitions.at(i).clock.hours;
            if (hours && *hours != readings_[i].snapshot.hours) {
                found_.push_back(
                    {"wrong clock", fmt::format("acquisition {}: {} for {}", i, hours->count(),
                                                readings_[i].snapshot.hours.count())});
            }
        }
    }

    // Every surviving entry must be a source of exactly one event, with its own copies only.
    bool match_entries() {
        std::map<std::tuple<std::size_t, LogId, std::uint32_t>, std::size_t> entries;
        for (std::size_t i = 0; i < readings_.size(); ++i) {
            for (const Placement& entry : readings_[i].snapshot.placements) {
                entries[{i, entry.log, entry.offset}] = entry.event;
            }
        }
        std::map<std::size_t, std::size_t> shown_as;
        for (std::size_t i = 0; i < events().size(); ++i) {
            for (const Source& source : events()[i].sources) {
                const auto entry = entries.extract(
                    {source.acquisition, source.log, source.origin.offset.value_or(1)});
                if (entry.empty()) {
                    found_.push_back({"source is no entry, or is used twice", to_string(source)});
                    return false;
                }
                if (true_index_.size() == i) {
                    true_index_.push_back(entry.mapped());
                } else if (true_index_[i] != entry.mapped()) {
                    fail("two events shown as one", i, to_string(source) + " is another");
                }
            }
            if (true_index_.size() == i) {
                found_.push_back({"event without a source", events()[i].description});
                return false;
            }
            if (const auto [other, first] = shown_as.emplace(true_index_[i], i); !first) {
                fail("one event shown as two", i, fmt::format("also event {}", other->second));
            }
        }
        for (const auto& [place, event] : entries) {
            found_.push_back(
                {"entry lost", fmt::format("acquisition {}, {}, byte {}", std::get<0>(place),
                                           to_string(std::get<1>(place)), std::get<2>(place))});
        }
        return true;
    }

    // A drive that gives its time only in another unit may fairly be said to have no clock.
    [[nodiscard]] bool states_hours() const {
        const DriveSpec& spec = drive_.spec();
        return spec.clocks.attribute == Clocks::Attribute::hours ||
               (spec.logs.statistics && spec.clocks.statistic == Clocks::Statistic::hours);
    }

    void check_hours(std::size_t i) {
        const EventHours& hours = events()[i].hours;
        const TrueEvent& real = truth(i);
        if (!hours.candidates && (real.kind == TrueKind::stream_error || !states_hours())) {
            return;
        }
        const auto candidates = hours.candidates.value_or(std::vector<PowerOnHours>{});
        // A last stamp of 65,535 may mean any later hour too, so giving none is right.
        const bool may_be_stuck = real.stamp == 0xffff && hours.reading == StampReading::stuck;
        const bool stamp_is_true = real.stamp == real.hour.count() % 65'536 && !may_be_stuck;
        tightness_.no_hour.count(candidates.empty());
        if (candidates.empty() && stamp_is_true) {
            fail("true stamp given no hour", i, std::string(to_string(hours.reading)));
        } else if (!candidates.empty() && !std::ranges::binary_search(candidates, real.hour)) {
            fail("true hour not among the candidates", i,
                 fmt::format("{} from {}, {}", counted(candidates.size(), "candidate"),
                             candidates.front().count(), to_string(hours.reading)));
        }
        const bool wrapped = readings_.back().snapshot.hours.count() >= 65'536;
        (wrapped ? tightness_.unique_wrapped_hour : tightness_.unique_hour)
            .count(candidates.size() == 1);
    }

    void check_dates(std::size_t i) {
        const Calendar& bounds = events()[i].calendar;
        const UtcTime time = std::chrono::floor<std::chrono::seconds>(truth(i).time);
        if (bounds.earliest && time < *bounds.earliest) {
            fail("true time before the earliest", i,
                 to_iso8601(time) + " < " + to_iso8601(*bounds.earliest));
        }
        if (bounds.latest && time > *bounds.latest) {
            fail("true time after the latest", i,
                 to_iso8601(time) + " > " + to_iso8601(*bounds.latest));
        }
        tightness_.both_bounds.count(bounds.earliest && bounds.latest);
        if (bounds.latest) {
            tightness_.latest_slack.push_back(
                std::chrono::ceil<PowerOnHours>(*bounds.latest - time));
        }
        if (bounds.earliest && bounds.latest) {
            tightness_.widths.push_back(
                std::chrono::ceil<PowerOnHours>(*bounds.latest - *bounds.earliest));
        }
    }

    void check_order(std::size_t i) {
        if (i == 0) {
            return;
        }
        tightness_.ordered.count(events()[i].after_previous);
        if (events()[i].after_previous && true_index_[i] < true_index_[i - 1]) {
            fail(
                "order contradicted", i,
                fmt::format("it came before {}, of hour {}",
                            to_string(events()[i - 1].sources.front()), truth(i - 1).hour.count()));
        }
    }

    // A drive without log 03h that leaves 48-bit errors out has never counted them.
    [[nodiscard]] std::uint64_t true_number(std::size_t i) const {
        const DriveSpec& spec = drive_.spec();
        std::uint64_t number = truth(i).number.value_or(0);
        if (spec.logs.extended == 0 && spec.wide_errors == WideErrors::left_out) {
            for (const TrueEvent& earlier : std::span(drive_.truth()).first(true_index_[i])) {
                if (earlier.number && is_48_bit(earlier.commands.back())) {
                    --number;
                }
            }
        }
        return number;
    }

    void check_content(std::size_t i) {
        const Event& event = events()[i];
        const TrueEvent& real = truth(i);
        if (dw::to_string(event.kind) != to_string(real.kind)) {
            fail("wrong kind", i, std::string(to_string(event.kind)));
        }
        if (!event.implausible.empty() || event.repeat_of) {
            fail("true entry called implausible or a repeat", i, event.implausible);
        }
        if (event.lba && event.lba != real.lba) {
            fail("wrong LBA", i,
                 fmt::format("{} for {}", event.lba->value,
                             real.lba ? std::to_string(real.lba->value) : "none"));
        }
        if (real.kind != TrueKind::error) {
            return;
        }
        tightness_.numbered.count(event.number.has_value());
        if (event.number && *event.number != true_number(i)) {
            fail("wrong number", i, fmt::format("{} for {}", *event.number, true_number(i)));
        }
        if (real.failing_command) {
            tightness_.failing_command.count(event.failing_command.has_value());
        }
        if (event.failing_command && event.failing_command != real.failing_command) {
            fail(
                "wrong failing command", i,
                fmt::format("{} for {}", *event.failing_command,
                            real.failing_command ? std::to_string(*real.failing_command) : "none"));
        }
    }

    void check_sessions() {
        std::optional<std::uint32_t> before;
        for (const Session& session : analysis_.chronology.sessions) {
            for (const std::uint32_t i : session.events) {
                const bool claimed = session.restart_shown && i == session.events.front();
                if (before && truth(*before).session != truth(i).session) {
                    tightness_.restart_shown.count(claimed);
                } else if (before && claimed) {
                    fail("restart claimed where there was none", i,
                         fmt::format("uptime {} ms after {} ms", truth(i).uptime.count(),
                                     truth(*before).uptime.count()));
                }
                before = i;
            }
        }
    }

    void check_gaps() {
        for (const Gap& gap : analysis_.chronology.gaps) {
            for (std::size_t i = 0; gap.first && gap.last && i < events().size(); ++i) {
                if (truth(i).number && *gap.first <= true_number(i) &&
                    true_number(i) <= *gap.last) {
                    fail("shown error said to be missing", i, gap.description);
                }
            }
        }
    }

    const Analysis& analysis_;
    const SimulatedDrive& drive_;
    std::span<const History::Reading> readings_;
    Tightness& tightness_;
    std::vector<std::size_t> true_index_;  // by event
    std::vector<Untruth> found_;
};

}  // namespace

std::vector<Untruth> audit(const Analysis& analysis, const SimulatedDrive& drive,
                           std::span<const History::Reading> readings, Tightness& tightness) {
    return Audit(analysis, drive, readings, tightness).run();
}

std::vector<Untruth> false_alarms(const Analysis& analysis) {
    // What long lives, large counts and several acquisitions rightly draw.
    constexpr auto expected = std::to_array<std::string_view>(
        {"hours-wrapped", "hours-unusable", "clock-unit-doubtful", "count-saturated",
         "count-without-entries", "errors-during-examination", "powered-between",
         "written-between"});
    std::vector<Untruth> alarms;
    for (const Finding& finding : analysis.findings) {
        if (std::ranges::count(expected, finding.code) == 0) {
            alarms.push_back({fmt::format("false finding {}", finding.code), finding.text});
        }
    }
    return alarms;
}

}  // namespace dw::sim
