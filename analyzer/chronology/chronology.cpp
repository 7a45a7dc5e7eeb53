#include "analyzer/chronology/chronology.hpp"

#include "analyzer/chronology/calendar.hpp"
#include "analyzer/chronology/comparison.hpp"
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
        acquisition.clock = std::move(history.clock);
        acquisition.counters = std::move(history.counters);
        acquisition.state = std::move(history.state);
        for (std::uint32_t earlier = 0; earlier < i; ++earlier) {
            history.follows.push_back(order_is_shown(analysis.acquisitions[earlier], acquisition));
            if (clock_went_back(analysis.acquisitions[earlier].clock, acquisition.clock)) {
                rule_out_hours(histories[earlier]);
            }
        }
        errors = history.errors ? history.errors : errors;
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
    for (std::uint32_t i = 1; i < analysis.acquisitions.size(); ++i) {
        analysis.comparisons.push_back(compare_acquisitions(analysis, i));
        counting_since = analysis.comparisons.back().count_restarted ? i : counting_since;
    }
    if (errors) {
        chronology.gaps = find_gaps(chronology.events, *errors, counting_since);
        if (analysis.acquisitions[errors->source.acquisition].fails_checksum(errors->source.log)) {
            for (Gap& gap : chronology.gaps) {
                gap.description += " The log fails a checksum, so its count may be wrong.";
            }
        }
    }
}

}  // namespace dw
