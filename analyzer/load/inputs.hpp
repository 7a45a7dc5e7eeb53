#pragma once

// Reading one input into its drives, before they are merged or the options are applied.

#include <filesystem>
#include <string>
#include <vector>

#include "analyzer/load/load.hpp"

namespace dw {

struct LoadedFile {
    std::string name;  // as messages show it
    std::vector<Evidence> drives;
};

// Among several files, --log names only those whose own name says nothing.
enum class Company { alone, among_others };

// A container, a dump, or each dump in a folder. A sector folder that stands alone is one file
// whose logs have no source; in company its sectors are imported like any other file, so that a
// container keeps each of them whatever outranks it.
[[nodiscard]] std::vector<LoadedFile> read_input(const std::filesystem::path& path,
                                                 const LoadOptions& options, Company company);

// A sector's file that stands for a failed read, and so is evidence only beside others.
[[nodiscard]] bool is_empty_file(const LoadedFile& file);

}  // namespace dw
