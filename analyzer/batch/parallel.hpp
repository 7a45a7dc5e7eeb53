#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

namespace dw::batch {

// Calls work(0) to work(count - 1) on `jobs` threads, or with 0 on as many as the process has
// cores. After an exception no more are started, and it is thrown again here.
void for_each_in_parallel(std::size_t count, unsigned jobs,
                          const std::function<void(std::size_t)>& work);

// Gives make(0) to make(count - 1) to `take` in that order and on this thread. They are made in
// parallel, a block at a time, so that few are held at once.
template <typename Make, typename Take>
void make_in_parallel(std::size_t count, unsigned jobs, const Make& make, const Take& take) {
    constexpr std::size_t block = 2048;
    for (std::size_t first = 0; first < count; first += block) {
        std::vector<decltype(make(first))> made(std::min(block, count - first));
        for_each_in_parallel(made.size(), jobs,
                             [&](std::size_t item) { made[item] = make(first + item); });
        for (auto& item : made) {
            take(std::move(item));
        }
    }
}

}  // namespace dw::batch
