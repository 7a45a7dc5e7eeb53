#include "analyzer/chronology/merge.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <set>

#include "analyzer/chronology/stamps.hpp"

namespace dw {
namespace {

// The nodes that a log's entries may turn out to be. Each can be taken once.
class Matcher {
public:
    // Oldest first.
    void offer(EventKind kind, const EntryKey& key, std::uint32_t node) {
        nodes_[{kind, key}].push_back(offered_.size());
        offered_.push_back(node);
    }

    // Of like entries, takes the newest or the oldest.
    std::optional<std::uint32_t> take(EventKind kind, const EntryKey& key, bool newest) {
        auto found = key.address ? nodes_.find({kind, key}) : any_address(kind, key, newest);
        if (found == nodes_.end()) {
            found = nodes_.find({kind, {key.content, std::nullopt}});
        }
        if (found == nodes_.end()) {
            return std::nullopt;
        }
        std::deque<std::size_t>& like = found->second;
        const std::uint32_t node = offered_[newest ? like.back() : like.front()];
        newest ? like.pop_back() : like.pop_front();
        if (like.empty()) {
            nodes_.erase(found);
        }
        return node;
    }

private:
    using Table = std::map<std::pair<EventKind, EntryKey>, std::deque<std::size_t>>;

    Table::iterator any_address(EventKind kind, const EntryKey& key, bool newest) {
        constexpr int most_looked_at = 256;  // keeps a crafted log from taking quadratic time
        auto best = nodes_.end();
        auto row = nodes_.lower_bound({kind, key});
        for (int i = 0; i < most_looked_at && row != nodes_.end() && row->first.first == kind &&
                        row->first.second.content == key.content;
             ++i, ++row) {
            if (best == nodes_.end() || (newest ? row->second.back() > best->second.back()
                                                : row->second.front() < best->second.front())) {
                best = row;
            }
        }
        return best;
    }

    std::vector<std::uint32_t> offered_;
    Table nodes_;  // places in offered_
};

// Each log vouches for its own order, so an hour must suit all of them.
void combine_hours(EventHours& kept, const EventHours& other) {
    if (!other.candidates || (kept.candidates && kept.candidates->empty())) {
        return;
    }
    if (!kept.candidates || other.candidates->empty()) {
        kept = other;
        return;
    }
    std::vector<PowerOnHours> common;
    std::set_intersection(kept.candidates->begin(), kept.candidates->end(),
                          other.candidates->begin(), other.candidates->end(),
                          std::back_inserter(common));
    if (common.empty()) {
        kept = {kept.recorded, common, StampReading::out_of_order};
    } else {
        set_candidates(kept, std::move(common));
    }
}

bool is_fuller(const Event& event, const Event& than) {
    const Source& source = event.sources.front();
    const Source& other = than.sources.front();
    return std::pair(source.log.address, source.origin.offset.has_value()) >
           std::pair(other.log.address, other.origin.offset.has_value());
}

void absorb(Event& kept, Event other) {
    const auto repeat_of = kept.repeat_of;
    if (is_fuller(other, kept)) {
        std::swap(kept, other);
    }
    kept.repeat_of = repeat_of;
    kept.after_acquisition = std::max(kept.after_acquisition, other.after_acquisition);
    kept.number = kept.number ? kept.number : other.number;
    combine_hours(kept.hours, other.hours);
    kept.sources.insert(kept.sources.end(), other.sources.begin(), other.sources.end());
}

class Merger {
public:
    void add(History& history, std::uint32_t acquisition, bool more_follow) {
        acquisition_ = acquisition;
        held_.clear();
        earlier_ = {};
        for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
            earlier_.offer(nodes_[node].event.kind, keys_[node], node);
        }
        for (Track& track : history.tracks) {
            SeenLog seen{acquisition, track.log, track.up_to_date && track.ordered, track.counted};
            for (std::size_t i = 0; more_follow && i < track.entries.size(); ++i) {
                seen.entries.emplace(offset_of(track.entries[i]),
                                     std::pair(track.entries[i].key, i));
            }
            seen.nodes = add_track(track);
            link(track, seen.nodes, history.follows);
            if (more_follow) {
                seen_.push_back(std::move(seen));
            }
        }
    }

    std::vector<Node> finish() { return std::move(nodes_); }

private:
    using Matches = std::vector<std::optional<std::uint32_t>>;

    struct SeenLog {
        std::uint32_t acquisition = 0;
        LogId log;
        bool up_to_date = false;
        std::uint64_t counted = 0;
        std::vector<std::uint32_t> nodes;
        // By byte offset: the entry's key, and its place in `nodes`.
        std::map<std::optional<std::uint32_t>, std::pair<EntryKey, std::size_t>> entries;
    };

    static std::optional<std::uint32_t> offset_of(const TrackEntry& entry) {
        return entry.event.sources.front().origin.offset;
    }

    // The rings of one acquisition end together, so like entries are paired from the newest.
    Matches match_siblings(const Track& track) {
        Matcher siblings;
        std::vector<std::pair<std::uint32_t, std::size_t>> oldest_first(held_.begin(), held_.end());
        std::ranges::stable_sort(oldest_first, [](auto a, auto b) { return a.second > b.second; });
        for (const auto& [node, age] : oldest_first) {
            if (nodes_[node].event.kind == track.entries.front().event.kind) {
                siblings.offer(nodes_[node].event.kind, keys_[node], node);
            }
        }
        Matches matches(track.entries.size());
        for (std::size_t i = track.entries.size(); i-- > 0;) {
            matches[i] = siblings.take(track.entries[i].event.kind, track.entries[i].key, true);
        }
        return matches;
    }

    // In a ring an entry never moves, which tells it from an identical one in another slot.
    // Nothing if the acquisition before lacks the log's bytes, or the entries shift, as NVMe's do.
    [[nodiscard]] std::optional<Matches> match_slots(const Track& track) const {
        const auto before = std::find_if(seen_.begin(), seen_.end(), [&](const SeenLog& seen) {
            return seen.acquisition + 1 == acquisition_ && seen.log == track.log && seen.up_to_date;
        });
        if (before == seen_.end() || before->entries.contains(std::nullopt) ||
            track.log.is_nvme() || !offset_of(track.entries.front())) {
            return std::nullopt;
        }
        std::set<EntryKey> old_keys;
        for (const auto& [offset, entry] : before->entries) {
            old_keys.insert(entry.first);
        }
        Matches matches;
        for (const TrackEntry& entry : track.entries) {
            const auto old = before->entries.find(offset_of(entry));
            const bool same = old != before->entries.end() && old->second.first == entry.key;
            matches.push_back(same ? std::optional(before->nodes[old->second.second])
                                   : std::nullopt);
        }
        // A log that shifts its entries keeps the newest at one end, and a ring seldom has it
        // there.
        const auto newest = offset_of(track.entries.back());
        const auto [lowest, highest] = std::ranges::minmax_element(track.entries, {}, offset_of);
        const bool shifted = !matches.front() && old_keys.contains(track.entries.front().key) &&
                             track.entries.front().key != track.entries.back().key &&
                             (newest == offset_of(*lowest) || newest == offset_of(*highest));
        return shifted ? std::nullopt : std::optional(matches);
    }

    std::vector<std::uint32_t> add_track(Track& track) {
        if (track.entries.empty()) {
            return {};
        }
        const Matches siblings = match_siblings(track);
        const std::optional<Matches> slots = match_slots(track);
        std::vector<std::uint32_t> ids;
        for (std::size_t i = 0; i < track.entries.size(); ++i) {
            auto& [event, key] = track.entries[i];
            auto match = siblings[i];
            if (!match) {
                match = slots ? (*slots)[i] : earlier_.take(event.kind, key, false);
                match = match && could_coincide(nodes_[*match].event, event) ? match : std::nullopt;
            }
            ids.push_back(match.value_or(static_cast<std::uint32_t>(nodes_.size())));
            held_[ids.back()] = track.entries.size() - i;
            if (match) {
                absorb(nodes_[*match].event, std::move(event));
                continue;
            }
            event.repeat_of = event.repeat_of ? std::optional(ids[*event.repeat_of]) : std::nullopt;
            nodes_.push_back({std::move(event)});
            keys_.push_back(key);
        }
        return ids;
    }

    // Two self-tests 65,536 hours apart have the same entry.
    static bool could_coincide(const Event& earlier, const Event& later) {
        return !is_placed(earlier) || !is_placed(later) ||
               earlier.hours.candidates->back() >= later.hours.candidates->front();
    }

    void link(const Track& track, const std::vector<std::uint32_t>& ids,
              const std::vector<bool>& follows) {
        if (!track.ordered) {
            return;
        }
        for (std::size_t i = 1; i < ids.size(); ++i) {
            nodes_[ids[i]].before.push_back(ids[i - 1]);
        }
        for (const SeenLog& seen : seen_) {
            if (seen.log != track.log || !seen.up_to_date || track.damaged ||
                !follows[seen.acquisition]) {
                continue;
            }
            const std::set<std::uint32_t> old(seen.nodes.begin(), seen.nodes.end());
            const auto known = [&](std::uint32_t node) { return old.contains(node); };
            const auto fresh = std::find_if(ids.rbegin(), ids.rend(), known).base();
            if (fresh == ids.begin() && !ids.empty() && !seen.nodes.empty()) {
                nodes_[ids.front()].before.push_back(seen.nodes.back());
            }
            for (auto id = fresh; id != ids.end(); ++id) {
                Event& event = nodes_[*id].event;
                const bool was_counted = event.number && event.number <= seen.counted;
                if (event.first_acquisition() > seen.acquisition && !was_counted) {
                    auto& since = event.after_acquisition;
                    since = std::max(since, std::optional(seen.acquisition));
                }
            }
        }
    }

    std::vector<Node> nodes_;
    std::vector<EntryKey> keys_;
    std::vector<SeenLog> seen_;
    std::uint32_t acquisition_ = 0;
    // The nodes of this acquisition so far, each with its place from the end of its latest log.
    std::map<std::uint32_t, std::size_t> held_;
    Matcher earlier_;  // the nodes of the acquisitions before it
};

}  // namespace

std::vector<Node> merge_histories(std::vector<History>& histories) {
    Merger merger;
    for (std::uint32_t i = 0; i < histories.size(); ++i) {
        merger.add(histories[i], i, i + 1 < histories.size());
        histories[i].tracks.clear();
    }
    return merger.finish();
}

}  // namespace dw
