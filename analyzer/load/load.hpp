#pragma once

// From paths to decoded Evidence: a container, a sector folder, a folder of dumps, any dump, or
// "-" for standard input. Every function throws Failure with the path and the cause.

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/evidence/evidence.hpp"

namespace dw {

struct LoadOptions {
    std::optional<LogId> log;                   // what a dump that does not name its log holds
    std::optional<StatedTime> acquired_at;      // outranks the time that a dump states
    std::vector<std::filesystem::path> images;  // E01 files of the same drive
    std::optional<std::uint32_t> drive;         // which of an input's drives, from 1
    bool sectors_only = false;                  // of a folder, read nothing but its sector files
    // Told of each file in a folder that is left out, and why.
    std::function<void(const std::string&)> on_skipped;
};

[[nodiscard]] bool is_sector_file(const std::filesystem::directory_entry& entry);

// Whether the folder holds a file named as in a sector folder. It reads names only.
[[nodiscard]] bool is_sector_folder(const std::filesystem::path& path);

// Every drive that one input holds; at least one. Without `images`, safe on several threads.
[[nodiscard]] std::vector<Evidence> load_drives(const std::filesystem::path& input,
                                                const LoadOptions& options = {});

// The one drive of an input, or the one that the options choose.
[[nodiscard]] Evidence load_evidence(const std::filesystem::path& input,
                                     const LoadOptions& options = {});

// For analysis: each input is a further acquisition of one drive.
[[nodiscard]] std::vector<Evidence> load_acquisitions(
    const std::vector<std::filesystem::path>& inputs, const LoadOptions& options = {});

// For sealing: the files of one drive become one Evidence, and each drive has its own.
[[nodiscard]] std::vector<Evidence> load_merged(const std::vector<std::filesystem::path>& inputs,
                                                const LoadOptions& options = {});

}  // namespace dw
