#pragma once

#include <vector>

#include "analyzer/load/inputs.hpp"

namespace dw {

// Sorts several files by drive and by day, and merges those that belong together. Throws Failure
// (unusable) for files of one drive each that are not of the same, or a file that could be any's.
[[nodiscard]] std::vector<Evidence> merge_files(std::vector<LoadedFile> files);

}  // namespace dw
