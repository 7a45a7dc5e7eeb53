#include "analyzer/batch/parallel.hpp"

#include <atomic>
#include <exception>
#include <mutex>

#include "analyzer/batch/workers.hpp"

namespace dw::batch {

void for_each_in_parallel(std::size_t count, unsigned jobs,
                          const std::function<void(std::size_t)>& work) {
    // Handed out one at a time: an input may take a thousand times as long as its neighbour.
    std::atomic<std::size_t> next = 0;
    std::mutex failure_mutex;
    std::exception_ptr failure;
    run_workers(jobs, [&] {
        try {
            for (std::size_t item = next.fetch_add(1, std::memory_order_relaxed); item < count;
                 item = next.fetch_add(1, std::memory_order_relaxed)) {
                work(item);
            }
        } catch (...) {
            next = count;
            const std::scoped_lock lock{failure_mutex};
            failure = failure ? failure : std::current_exception();
        }
    });
    if (failure) {
        std::rethrow_exception(failure);
    }
}

}  // namespace dw::batch
