#pragma once

#include <functional>

namespace dw::batch {

// Runs `worker` on `jobs` of oneTBB's threads at once, or with 0 on one for each core that the
// process may use, and waits for them.
void run_workers(unsigned jobs, const std::function<void()>& worker);

}  // namespace dw::batch
