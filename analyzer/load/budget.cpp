#include "analyzer/load/budget.hpp"

#include <fmt/core.h>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"

namespace dw {

void Budget::spend(std::size_t bytes) {
    spent_ += bytes;
    if (spent_ > limits::file_size) {
        throw Failure(FailureKind::unusable,
                      fmt::format("The dumps in {} are together past the limit of {} MiB.", name_,
                                  limits::file_size / limits::mebibyte));
    }
}

void Budget::spend(const std::vector<Evidence>& drives) {
    spend(drives.front().sources.front().content->size());
    for (const Evidence& drive : drives) {
        for (const LogRecord& log : drive.logs) {
            spend(log.bytes.size());
        }
    }
}

}  // namespace dw
