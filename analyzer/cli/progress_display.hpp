#pragma once

#include <chrono>

#include "analyzer/batch/progress.hpp"

namespace dw::cli {

// A batch's progress on standard error: one line that is redrawn on a terminal, and otherwise a
// plain line now and then.
class ProgressDisplay {
public:
    ProgressDisplay();
    ProgressDisplay(const ProgressDisplay&) = delete;
    ProgressDisplay& operator=(const ProgressDisplay&) = delete;
    ~ProgressDisplay() { clear(); }

    void show(const batch::Tally& tally);

    // Makes room for a message.
    void clear();

private:
    bool terminal_;
    bool drawn_ = false;
    std::chrono::steady_clock::time_point started_;
    std::chrono::duration<double> last_shown_{};
    batch::RateMeter meter_;
};

}  // namespace dw::cli
