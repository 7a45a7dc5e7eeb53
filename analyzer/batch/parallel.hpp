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

// Gives make(0) to make(count - 1) to `take`, in that order and one at a time. They are made in
// blocks, so that few are held at once, and one job takes a block while the others make the next.
template <typename Make, typename Take>
void make_in_parallel(std::size_t count, unsigned jobs, const Make& make, const Take& take) {
    constexpr std::size_t block = 2048;
    using Block = std::vector<decltype(make(count))>;
    Block ready;
    for (std::size_t first = 0; first < count || !ready.empty(); first += block) {
        Block next(first < count ? std::min(block, count - first) : 0);
        for_each_in_parallel(next.size() + 1, jobs, [&](std::size_t task) {
            if (task > 0) {
                next[task - 1] = make(first + task - 1);
                return;
            }
            for (const auto& item : ready) {
                take(item);
            }
        });
        // Freed only now: doing so beside the job that allocated it would wait for its heap.
        ready = std::move(next);
    }
}

}  // namespace dw::batch
