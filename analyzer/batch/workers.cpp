#include "analyzer/batch/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <sys/resource.h>

#include <algorithm>
#include <climits>

// The system's oneTBB is not built for ThreadSanitizer, which therefore cannot see it start and
// join tasks. So this file is left uninstrumented, and states those two orderings itself.
#ifdef DISKWITNESS_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace dw::batch {
namespace {

struct Ordering {
#ifdef DISKWITNESS_THREAD_SANITIZER
    void release() {
        __tsan_release(this);
    }
    void acquire() {
        __tsan_acquire(this);
    }
#else
    void release() {}
    void acquire() {}
#endif
};

// Each thread takes address space for a stack and a heap, and oneTBB aborts if it cannot start one.
int most_jobs() {
    constexpr rlim_t room_for_a_job = rlim_t{160} << 20;
    rlimit space{.rlim_cur = RLIM_INFINITY};
    ::getrlimit(RLIMIT_AS, &space);
    return static_cast<int>(std::clamp<rlim_t>(space.rlim_cur / room_for_a_job, 1, INT_MAX));
}

}  // namespace

void run_workers(unsigned jobs, const std::function<void()>& worker) {
    const int count = std::min(
        most_jobs(), jobs == 0 ? tbb::info::default_concurrency() : static_cast<int>(jobs));
    // More jobs than cores are allowed, because they help on a slow network file system.
    const tbb::global_control threads{tbb::global_control::max_allowed_parallelism,
                                      static_cast<std::size_t>(count)};
    Ordering started;
    Ordering finished;
    started.release();
    tbb::task_arena{count}.execute([&] {
        tbb::task_group group;
        for (int job = 0; job < count; ++job) {
            group.run([&] {
                started.acquire();
                worker();
                finished.release();
            });
        }
        group.wait();
    });
    finished.acquire();
}

}  // namespace dw::batch
