#pragma once

#include "analyzer/validate/validate.hpp"

namespace dw {

// One log under examination, and the way to report on it.
class LogCheck {
public:
    LogCheck(const Evidence& examined, const LogRecord& log, LogSummary& result,
             std::vector<Finding>& findings, std::uint32_t acquisition)
        : evidence(examined),
          record(log),
          summary(result),
          findings_(findings),
          acquisition_(acquisition) {}

    // Reports something that leaves the log sound. `offset` is where in its bytes it shows.
    Finding& remark(std::string_view code, std::string text, std::uint32_t offset = 0);

    // Reports damage, which makes the log faulty.
    Finding& fault(std::string_view code, std::string text, std::uint32_t offset = 0);

    // Whether the dump's reader has already reported this code for this log.
    [[nodiscard]] bool reported(std::string_view code) const;

    const Evidence& evidence;
    const LogRecord& record;
    LogSummary& summary;

private:
    std::vector<Finding>& findings_;
    std::uint32_t acquisition_;
};

}  // namespace dw
