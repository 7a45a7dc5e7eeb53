#pragma once

// What `batch` and `merge` have in common.

#include <filesystem>

#include "analyzer/batch/progress.hpp"
#include "analyzer/cli/command.hpp"

namespace dw::cli {

[[nodiscard]] Option jobs_option();
[[nodiscard]] unsigned jobs_from(const Arguments& arguments);  // 0 if not given

// Prints the result of a finished batch, and gives its exit code.
Exit conclude_batch(const batch::Tally& tally, const std::filesystem::path& output);

}  // namespace dw::cli
