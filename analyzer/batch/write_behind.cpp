#include "analyzer/batch/write_behind.hpp"

#include <chrono>

namespace dw::batch {

WriteBehind::WriteBehind(const BatchFolder& folder) : folder_(folder) {
    syncing_ = std::async(std::launch::async, [&folder, stopped = stop_.get_future()] {
        while (stopped.wait_for(std::chrono::milliseconds{500}) == std::future_status::timeout) {
            folder.sync();
        }
    });
}

void WriteBehind::finish() {
    stop_.set_value();
    syncing_.get();
    folder_.sync();
}

}  // namespace dw::batch
