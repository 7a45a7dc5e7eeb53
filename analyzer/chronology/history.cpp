#include "analyzer/chronology/history.hpp"

#include <algorithm>
#include <functional>
#include <string_view>

namespace dw {

std::uint64_t content_key(std::initializer_list<std::uint64_t> fields) {
    return std::hash<std::string_view>{}(
        {reinterpret_cast<const char*>(std::data(fields)), fields.size() * sizeof(std::uint64_t)});
}

bool is_sound(const AcquisitionAnalysis& acquisition, LogId id) {
    return std::any_of(
        acquisition.logs.begin(), acquisition.logs.end(),
        [=](const LogSummary& log) { return log.id == id && log.status != LogStatus::faulty; });
}

}  // namespace dw
