#pragma once

#include <filesystem>

#include "analyzer/cli/arguments.hpp"
#include "analyzer/signing/verification.hpp"

namespace dw::cli {

// Analyzes the inputs of --reproduce as the report at `path` was made, and adds a remark to the
// result if report.json is the same, or else says why not.
void reproduce(const std::filesystem::path& path, const Arguments& arguments, Verification& result);

}  // namespace dw::cli
