#include "analyzer/model/analysis.hpp"

#include <algorithm>

namespace dw {

const LogSummary* AcquisitionAnalysis::summary_of(LogId log) const {
    const auto found = std::ranges::find(logs, log, &LogSummary::id);
    return found == logs.end() ? nullptr : &*found;
}

bool AcquisitionAnalysis::is_sound(LogId log) const {
    const LogSummary* summary = summary_of(log);
    return summary != nullptr && summary->status != LogStatus::faulty;
}

bool AcquisitionAnalysis::fails_checksum(LogId log) const {
    const LogSummary* summary = summary_of(log);
    return summary != nullptr && summary->checksum == LogSummary::Checksum::bad;
}

bool AcquisitionAnalysis::has_damaged_header(LogId log) const {
    const LogSummary* summary = summary_of(log);
    return summary != nullptr && summary->header_damaged;
}

}  // namespace dw
