#include "analyzer/chronology/order.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "analyzer/chronology/calendar.hpp"
#include "analyzer/chronology/stamps.hpp"
#include "analyzer/validate/ata_plausibility.hpp"

namespace dw {
namespace {

using NodeOrder = std::vector<std::uint32_t>;

// The nodes, each after all that come before it, and otherwise by rank.
template <typename Rank>
NodeOrder linearize(const std::vector<Node>& nodes, const std::vector<Rank>& ranks) {
    std::vector<NodeOrder> followers(nodes.size());
    std::vector<std::size_t> waiting(nodes.size());
    std::set<std::pair<Rank, std::uint32_t>> ready;
    for (std::uint32_t node = 0; node < nodes.size(); ++node) {
        for (const std::uint32_t earlier : nodes[node].before) {
            followers[earlier].push_back(node);
        }
        waiting[node] = nodes[node].before.size();
        if (waiting[node] == 0) {
            ready.emplace(ranks[node], node);
        }
    }
    NodeOrder order;
    for (std::uint32_t stuck = 0; order.size() < nodes.size();) {
        // Logs that contradict each other leave nothing ready. The fullest log then has its way.
        for (; ready.empty(); ++stuck) {
            if (std::exchange(waiting[stuck], 0) != 0) {
                ready.emplace(ranks[stuck], stuck);
            }
        }
        order.push_back(ready.begin()->second);
        ready.erase(ready.begin());
        for (const std::uint32_t follower : followers[order.back()]) {
            if (waiting[follower] != 0 && --waiting[follower] == 0) {
                ready.emplace(ranks[follower], follower);
            }
        }
    }
    return order;
}

// Leaves the hours alone if none would remain: a contradiction is no reason to choose.
void keep_hours(Event& event, PowerOnHours least, PowerOnHours most) {
    if (!is_placed(event) || event.repeat_of || event.hours.candidates->size() == 1) {
        return;
    }
    std::vector<PowerOnHours> kept = *event.hours.candidates;
    std::erase_if(kept, [=](PowerOnHours hour) { return hour < least || hour > most; });
    if (!kept.empty()) {
        set_candidates(event.hours, std::move(kept));
    }
}

bool vouches_for_its_hour(const Event& event) {
    return is_placed(event) && !event.repeat_of && !is_filler_pattern(*event.hours.recorded);
}

void narrow_hours(std::vector<Node>& nodes, const NodeOrder& order,
                  const std::vector<AcquisitionAnalysis>& acquisitions) {
    for (const std::uint32_t id : order) {
        Node& node = nodes[id];
        PowerOnHours least{};
        if (const auto since = node.event.after_acquisition) {
            least = acquisitions[*since].clock.floor().value_or(least);
        }
        for (const std::uint32_t earlier : node.before) {
            if (vouches_for_its_hour(nodes[earlier].event)) {
                least = std::max(least, nodes[earlier].event.hours.candidates->front());
            }
        }
        keep_hours(node.event, least, PowerOnHours::max());
    }
    for (auto id = order.rbegin(); id != order.rend(); ++id) {
        for (const std::uint32_t earlier : nodes[*id].before) {
            if (vouches_for_its_hour(nodes[*id].event)) {
                keep_hours(nodes[earlier].event, {}, nodes[*id].event.hours.candidates->back());
            }
        }
    }
}

// Where to list an event among those of other logs. One without an hour stays by its predecessor,
// and a log without stamps goes to the end of its acquisition.
using ListingRank = std::pair<PowerOnHours, std::uint32_t>;

std::vector<ListingRank> listing_ranks(const std::vector<Node>& nodes, const NodeOrder& order,
                                       const std::vector<AcquisitionAnalysis>& acquisitions) {
    std::vector<ListingRank> ranks(nodes.size());
    for (const std::uint32_t id : order) {
        const Event& event = nodes[id].event;
        auto& [hour, acquisition] = ranks[id];
        acquisition = event.first_acquisition();
        if (is_placed(event)) {
            hour = event.hours.candidates->back();
        } else if (const auto& between = event.hours.between) {
            hour = between->estimate.value_or(between->least);
        } else if (event.hours.reading == StampReading::no_clock) {
            hour = *event.hours.recorded;
        } else if (event.hours.reading == StampReading::no_stamp) {
            const auto clock = acquisitions[acquisition].clock.hours;
            hour = clock ? *clock + PowerOnHours{1} : PowerOnHours::max();
        } else if (!nodes[id].before.empty()) {
            hour = ranks[nodes[id].before.front()].first;
        }
    }
    return ranks;
}

bool surely_follows(const Node& node, std::uint32_t previous_id, const Event& previous,
                    bool one_clock) {
    if (!node.event.is_sound() || !previous.is_sound()) {
        return false;
    }
    return std::find(node.before.begin(), node.before.end(), previous_id) != node.before.end() ||
           node.event.after_acquisition >= previous.first_acquisition() ||
           (one_clock && is_placed(previous) && is_placed(node.event) &&
            previous.hours.candidates->back() < node.event.hours.candidates->front());
}

}  // namespace

void put_in_order(std::vector<Node>& nodes, const std::vector<AcquisitionAnalysis>& acquisitions) {
    const NodeOrder by_logs = linearize(nodes, std::vector<int>(nodes.size()));
    narrow_hours(nodes, by_logs, acquisitions);
    const NodeOrder order = linearize(nodes, listing_ranks(nodes, by_logs, acquisitions));

    const bool one_clock = std::ranges::none_of(
        nodes, [&](const Node& node) { return shows_restart(node.event, acquisitions); });
    NodeOrder place(nodes.size());
    for (std::uint32_t i = 0; i < order.size(); ++i) {
        place[order[i]] = i;
        nodes[order[i]].event.after_previous =
            i == 0 ||
            surely_follows(nodes[order[i]], order[i - 1], nodes[order[i - 1]].event, one_clock);
    }
    std::vector<Node> listed;
    listed.reserve(nodes.size());
    for (const std::uint32_t id : order) {
        Node& node = listed.emplace_back(std::move(nodes[id]));
        for (std::uint32_t& earlier : node.before) {
            earlier = place[earlier];
        }
        if (node.event.repeat_of) {
            node.event.repeat_of = place[*node.event.repeat_of];
        }
    }
    nodes = std::move(listed);
}

}  // namespace dw
