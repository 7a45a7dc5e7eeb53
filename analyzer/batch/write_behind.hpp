#pragma once

#include <future>

#include "analyzer/batch/folder.hpp"

namespace dw::batch {

// Has the disk take a batch's reports while more are being made, so that the run does not end in
// one long wait that no number of jobs can shorten.
class WriteBehind {
public:
    explicit WriteBehind(const BatchFolder& folder);

    // Waits until every report is on the disk. Throws Failure (io), also for an earlier fault.
    void finish();

private:
    const BatchFolder& folder_;
    std::future<void> syncing_;
    std::promise<void> stop_;  // last, so that destruction ends the thread before waiting for it
};

}  // namespace dw::batch
