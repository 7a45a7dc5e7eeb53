#include "analyzer/chronology/chronology.hpp"

#include "analyzer/chronology/calendar.hpp"
#include "analyzer/chronology/comparison.hpp"
#include "analyzer/chronology/differences.hpp"
#include "analyzer/chronology/gaps.hpp"
#include "analyzer/chronology/history.hpp"
#include "analyzer/chronology/incidents.hpp"
#include "analyzer/chronology/order.hpp"
#include "analyzer/chronology/sessions.hpp"
#include "analyzer/chronology/stamps.hpp"

namespace dw {
namespace {

History history_of(const AcquisitionAnalysis& acquisition, std::uint32_t index) {
    return acquisition.evidence.protocol == Protocol::nvme ? nvme_history(acquisition, index)
                                                           : ata_history(acquisition, index);
}

// What was stamped before the clock went back is not on the present clock.
void rule_out_hours(History& history) {
    for (Track& track : history.tracks) {
        track.up_to_date = false;
        for (auto& [event, key] : track.entries) {
            event.hours.between.reset();
            if (is_placed(event)) {
                event.hours.candidates->clear();
                event.hours.reading = StampReading::after_clock;
            }
        }
    }
}

}  // namespace

void build_chronology(Analysis& analysis) {
    std::vector<History> histories;
    std::optional<ErrorCount> errors;
    for (std::uint32_t i = 0; i < analysis.acquisitions.size(); ++i) {
        AcquisitionAnalysis& acquisition = analysis.acquisitions[i];
        History history = history_of(acquisition, i);
        for (Track& track : history.tracks) {
            place_stamps(track, history.clock.hours);
            track.damaged = acquisition.fails_checksum(track.log);
        }
        if (history.errors) {
            errors = history.errors;
            errors->damaged = acquisition.has_damaged_header(errors->source.log);
        }
        acquisition.clock = std::move(history.clock);
        acquisition.counters = std::move(history.counters);
        acquisition.state = std::move(history.state);
        for (std::uint32_t earlier = 0; earlier < i; ++earlier) {
            Comparison comparison = find_differences(analysis.acquisitions, earlier, i);
            history.follows.push_back(comparison.order_is_shown());
            if (earlier + 1 == i) {
                analysis.comparisons.push_back(std::move(comparison));
            }
            if (clock_went_back(analysis.acquisitions[earlier].clock, acquisition.clock)) {
                rule_out_hours(histories[earlier]);
            }
        }
        histories.push_back(std::move(history));
    }

    std::vector<Node> nodes = merge_histories(histories);
    put_in_order(nodes, analysis.acquisitions);
    Chronology& chronology = analysis.chronology;
    chronology.sessions = find_sessions(nodes);
    chronology.events.reserve(nodes.size());
    for (Node& node : nodes) {
        chronology.events.push_back(std::move(node.event));
    }
    set_dates(analysis);
    chronology.incidents = find_incidents(chronology.events);
    std::uint32_t counting_since = 0;
    for (Comparison& comparison : analysis.comparisons) {
        conclude(analysis, comparison);
        counting_since = comparison.count_restarted ? comparison.to : counting_since;
    }
    if (errors) {
        chronology.gaps = find_gaps(chronology.events, *errors, counting_since);
    }
}

}  // namespace dw
