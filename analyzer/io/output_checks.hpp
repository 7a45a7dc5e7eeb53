#pragma once

// What the writing of output shares with the checks that come before it.

#include <filesystem>
#include <vector>

#include "analyzer/io/output.hpp"

namespace dw {

[[nodiscard]] std::filesystem::path folder_of(const std::filesystem::path& path);
[[nodiscard]] std::filesystem::path without_final_slash(const std::filesystem::path& path);
[[nodiscard]] bool same_file(const std::filesystem::path& one, const std::filesystem::path& other);

// Throws Failure (io) if that cannot be told.
[[nodiscard]] std::filesystem::file_type type_at(const std::filesystem::path& path);

// Throws Failure (io) if the folder holds anything but what is now to be written, the options'
// `earlier_names`, and their seal.
void check_is_earlier_output(const std::filesystem::path& folder,
                             const std::vector<OutputFile>& files, const WriteOptions& options);

}  // namespace dw
