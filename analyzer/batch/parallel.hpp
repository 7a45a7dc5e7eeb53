#pragma once

#include <cstddef>
#include <functional>

namespace dw::batch {

// Calls work(0) to work(count - 1) on `jobs` threads, or with 0 on as many as the process has
// cores. After an exception no more are started, and it is thrown again here.
void for_each_in_parallel(std::size_t count, unsigned jobs,
                          const std::function<void(std::size_t)>& work);

}  // namespace dw::batch
