#include "analyzer/chronology/stamps.hpp"

#include <algorithm>

#include "analyzer/validate/ata_plausibility.hpp"
#include "formats/ata/self_test_log.hpp"

namespace dw {
namespace {

constexpr PowerOnHours stamp_period{65'536};
constexpr PowerOnHours highest_16_bit_stamp{0xffff};

// Entries of one log, oldest first, that are still expected to fit one order.
using Chain = std::vector<EventHours*>;

void rule_out(EventHours& hours, StampReading why) {
    hours.candidates.emplace();
    hours.reading = why;
}

template <typename Predicate>
void rule_out_if(Chain& chain, StampReading why, Predicate predicate) {
    Chain kept;
    for (std::size_t i = 0; i < chain.size(); ++i) {
        if (predicate(i)) {
            rule_out(*chain[i], why);
        } else {
            kept.push_back(chain[i]);
        }
    }
    chain = std::move(kept);
}

std::vector<PowerOnHours> hours_between(PowerOnHours stamp, PowerOnHours least, PowerOnHours most) {
    std::vector<PowerOnHours> hours;
    for (PowerOnHours hour = stamp; hour <= most; hour += stamp_period) {
        if (hour >= least) {
            hours.push_back(hour);
        }
    }
    return hours;
}

// For each entry and each of its possible hours, the length of the longest orderly run of entries
// that ends there; with `backwards`, that starts there.
std::vector<std::vector<std::size_t>> run_lengths(const Chain& chain, PowerOnHours most,
                                                  bool backwards) {
    std::vector<std::vector<std::size_t>> lengths(chain.size());
    std::vector<PowerOnHours> tails;  // tails[n]: the lowest hour that ends a run of n + 1
    for (std::size_t step = 0; step < chain.size(); ++step) {
        const std::size_t i = backwards ? chain.size() - 1 - step : step;
        std::vector<PowerOnHours> hours = hours_between(*chain[i]->recorded, {}, most);
        for (PowerOnHours& hour : hours) {
            hour = backwards ? -hour : hour;
            const auto shorter = std::upper_bound(tails.begin(), tails.end(), hour) - tails.begin();
            lengths[i].push_back(static_cast<std::size_t>(shorter) + 1);
        }
        for (std::size_t k = 0; k < hours.size(); ++k) {
            tails.resize(std::max(tails.size(), lengths[i][k]), PowerOnHours::max());
            tails[lengths[i][k] - 1] = std::min(tails[lengths[i][k] - 1], hours[k]);
        }
    }
    return lengths;
}

// The longest runs of entries that can be in order, and the hours that entries have in them.
struct BestRuns {
    std::size_t length = 0;
    std::vector<std::vector<PowerOnHours>> hours;  // empty unless every such run has the entry
};

BestRuns best_runs(const Chain& chain, PowerOnHours most) {
    const auto ending = run_lengths(chain, most, false);
    const auto starting = run_lengths(chain, most, true);
    BestRuns best{.hours = std::vector<std::vector<PowerOnHours>>(chain.size())};
    for (const auto& lengths : ending) {
        best.length = lengths.empty() ? best.length : std::max(best.length, lengths.back());
    }
    const auto in_best_run = [&](std::size_t i, std::size_t k) {
        return ending[i][k] + starting[i][k] - 1 == best.length;
    };
    // An entry is in every longest run if no other entry can take its place in one.
    std::vector<std::optional<std::size_t>> holder(best.length + 1);
    std::vector<bool> contested(best.length + 1);
    for (std::size_t i = 0; i < chain.size(); ++i) {
        for (std::size_t k = 0; k < ending[i].size(); ++k) {
            if (const std::size_t place = ending[i][k]; in_best_run(i, k)) {
                contested[place] = contested[place] || holder[place].value_or(i) != i;
                holder[place] = i;
                best.hours[i].push_back(*chain[i]->recorded + stamp_period * k);
            }
        }
    }
    for (std::size_t i = 0; i < chain.size(); ++i) {
        for (std::size_t k = 0; k < ending[i].size(); ++k) {
            if (in_best_run(i, k) && contested[ending[i][k]]) {
                best.hours[i].clear();
            }
        }
    }
    return best;
}

// Stamps above the clock are a glitch if the stamps on either side of them are in order. Otherwise
// the clock has restarted since, and the older entries are not on the present clock either.
void rule_out_after_clock(Chain& chain, PowerOnHours most) {
    const auto late = [&](const EventHours* hours) { return *hours->recorded > most; };
    const auto first = std::find_if(chain.begin(), chain.end(), late);
    if (first == chain.end()) {
        return;
    }
    const auto after = std::find_if(chain.rbegin(), chain.rend(), late).base();
    const bool enclosed = first != chain.begin() && after != chain.end();
    const bool glitch = enclosed && *first[-1]->recorded <= *after[0]->recorded;
    const bool alone = after - first == 1;
    const auto end = static_cast<std::size_t>(after - chain.begin());
    rule_out_if(
        chain,
        glitch || (alone && enclosed) ? StampReading::out_of_order : StampReading::after_clock,
        [&](std::size_t i) { return glitch || alone ? late(chain[i]) : i < end; });
}

// Many drives leave 0 in a test that was interrupted or is still running.
void rule_out_late_zeros(Chain& chain) {
    bool begun = false;
    rule_out_if(chain, StampReading::filler, [&](std::size_t i) {
        begun |= chain[i]->recorded->count() != 0;
        return begun && chain[i]->recorded->count() == 0;
    });
}

bool stamps_are_meaningless(const Chain& chain, std::size_t longest_run) {
    std::vector<std::size_t> falls;
    for (std::size_t i = 1; i < chain.size(); ++i) {
        if (*chain[i]->recorded < *chain[i - 1]->recorded) {
            falls.push_back(i);
        }
    }
    const std::size_t dropped = chain.size() - longest_run;
    if (falls.size() == 1) {
        // Two runs that never meet again: either could be the false one.
        return dropped >= 2 && *chain.back()->recorded < *chain[falls[0] - 1]->recorded;
    }
    return dropped >= 2 && 3 * dropped >= chain.size();
}

void place_chain(Chain& chain, PowerOnHours most) {
    BestRuns best = best_runs(chain, most);
    if (best.length < chain.size()) {
        rule_out_after_clock(chain, most);
        if (best_runs(chain, most).length < chain.size()) {
            rule_out_late_zeros(chain);
        }
        best = best_runs(chain, most);
    }
    const bool meaningless =
        best.length < chain.size() && stamps_are_meaningless(chain, best.length);
    for (std::size_t i = 0; i < chain.size(); ++i) {
        if (meaningless || best.hours[i].empty()) {
            rule_out(*chain[i],
                     meaningless ? StampReading::meaningless : StampReading::out_of_order);
        } else {
            set_candidates(*chain[i], std::move(best.hours[i]));
        }
    }
}

// A stamp that looks like filler says nothing about its neighbours, but is believed if it fits
// between them: one hour in 65,536 really is EEEEh.
void place_filler_patterns(Track& track, PowerOnHours most) {
    std::vector<PowerOnHours> ceilings(track.entries.size() + 1, most);
    for (std::size_t i = track.entries.size(); i-- > 0;) {
        const Event& event = track.entries[i].event;
        ceilings[i] =
            track.ordered && is_placed(event) ? event.hours.candidates->back() : ceilings[i + 1];
    }
    PowerOnHours least{};

    for (std::size_t i = 0; i < track.entries.size(); ++i) {
        Event& event = track.entries[i].event;
        if (!event.hours.candidates && !event.repeat_of) {
            const PowerOnHours stamp = *event.hours.recorded;
            std::vector<PowerOnHours> hours = hours_between(stamp, least, ceilings[i]);
            const bool stuck =
                stamp == highest_16_bit_stamp && ceilings[i] == most && most > stamp_period;
            if (stuck || hours.empty()) {
                rule_out(event.hours, stuck ? StampReading::stuck : StampReading::filler);
            } else {
                set_candidates(event.hours, std::move(hours));
            }
        }
        least = track.ordered && is_placed(event) ? event.hours.candidates->front() : least;
    }
}

void place_alone(EventHours& hours, Track::Stamps stamps, PowerOnHours most) {
    if (*hours.recorded > most) {
        rule_out(hours, StampReading::after_clock);
    } else if (stamps == Track::Stamps::full) {
        set_candidates(hours, {*hours.recorded});
    } else {
        set_candidates(hours, hours_between(*hours.recorded, {}, most));
    }
}

// Firmware that never stamps leaves every hour at 0, and every uptime. New drives are often tested
// in their first hour, but not this many times.
bool is_never_stamped(const Track& track) {
    constexpr std::size_t too_many_tests = 10;
    bool has_commands = false;
    for (const auto& [event, key] : track.entries) {
        const auto timed = [](const Command& command) { return command.uptime != Uptime{0}; };
        if (event.hours.recorded != PowerOnHours{0} || std::ranges::any_of(event.commands, timed)) {
            return false;
        }
        has_commands |= !event.commands.empty();
    }
    return has_commands || track.entries.size() >= too_many_tests;
}

// Whether errors stamped 0 cannot all be from such an hour: the uptime is too long for the drive's
// first hour, or, on a drive that has wrapped, leaps ahead within one hour.
bool uptime_refutes_zeros(const Track& track, PowerOnHours most) {
    std::optional<Uptime> before;
    for (const auto& [event, key] : track.entries) {
        const bool counts = event.hours.recorded == PowerOnHours{0} && event.implausible.empty() &&
                            !event.commands.empty();
        const auto uptime = counts ? event.commands.back().uptime : std::nullopt;
        const auto since = most < stamp_period ? Uptime{0} : before;
        if (uptime && since && *uptime - *since > PowerOnHours{2}) {
            return true;
        }
        before = uptime;
    }
    return false;
}

// Filler that the rest of the entry, or of its log, gives away.
bool is_plainly_filler(const Event& event, bool zero_is_filler) {
    const bool running =
        event.kind == EventKind::self_test &&
        ata::self_test_result(static_cast<std::uint8_t>(event.status.value_or(0))) ==
            ata::TestResult::running;
    return (running && event.hours.recorded == highest_16_bit_stamp) ||
           (zero_is_filler && event.hours.recorded == PowerOnHours{0});
}

}  // namespace

void set_candidates(EventHours& hours, std::vector<PowerOnHours> candidates) {
    hours.reading = candidates.size() > 1                  ? StampReading::ambiguous
                    : candidates.front() == hours.recorded ? StampReading::as_recorded
                                                           : StampReading::wrapped;
    hours.candidates = std::move(candidates);
}

void place_stamps(Track& track, std::optional<PowerOnHours> clock) {
    // A drive may stamp the hour that has begun, and count only those that have ended.
    const PowerOnHours most = clock.value_or(PowerOnHours{}) + PowerOnHours{1};
    const bool wraps = track.stamps == Track::Stamps::sixteen_bits;
    const bool zero_is_filler =
        (most > PowerOnHours{1} && is_never_stamped(track)) || uptime_refutes_zeros(track, most);
    Chain chain;
    for (auto& [event, key] : track.entries) {
        EventHours& hours = event.hours;
        if (!hours.recorded || event.repeat_of) {
            continue;
        }
        const bool pattern = wraps && is_filler_pattern(*hours.recorded);
        if (!clock) {
            hours.reading = StampReading::no_clock;
        } else if (!event.implausible.empty()) {
            rule_out(hours, pattern ? StampReading::filler : StampReading::implausible);
        } else if (wraps && is_plainly_filler(event, zero_is_filler)) {
            rule_out(hours, StampReading::filler);
        } else if (!pattern && wraps && track.ordered) {
            chain.push_back(&hours);
        } else if (!pattern) {
            place_alone(hours, track.stamps, most);
        }
    }
    if (clock && wraps) {
        place_chain(chain, most);
        place_filler_patterns(track, most);
    }
    for (auto& [event, key] : track.entries) {
        if (event.repeat_of) {
            event.hours = track.entries[*event.repeat_of].event.hours;
        }
    }
}

}  // namespace dw
