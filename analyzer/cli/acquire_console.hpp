#pragma once

// What the examiner sees of an acquisition.

#include <csignal>
#include <string>
#include <vector>

#include "analyzer/acquire/journal.hpp"

namespace dw::cli {

// Shows the log being read: on one line of a terminal, or command by command with --verbose.
class AcquisitionProgress {
public:
    explicit AcquisitionProgress(bool on_one_line) : on_one_line_(on_one_line) {}
    AcquisitionProgress(const AcquisitionProgress&) = delete;
    AcquisitionProgress& operator=(const AcquisitionProgress&) = delete;
    ~AcquisitionProgress();

    void show(const acquire::Request& request) const;

private:
    bool on_one_line_;
};

// While this lives, Ctrl-C, a closed terminal and a plain kill only ask the acquisition to stop,
// so that what has been read is still sealed.
class StopRequests {
public:
    StopRequests();
    StopRequests(const StopRequests&) = delete;
    StopRequests& operator=(const StopRequests&) = delete;
    ~StopRequests();

    [[nodiscard]] bool pending();

private:
    sigset_t stop_signals_{};
    sigset_t earlier_mask_{};
};

[[nodiscard]] std::string dry_run_text(const std::vector<acquire::Request>& requests);

// The drive, what became of each log, and the counters that moved.
[[nodiscard]] std::string acquisition_summary(const Evidence& evidence);

}  // namespace dw::cli
