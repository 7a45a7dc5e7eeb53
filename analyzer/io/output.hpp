#pragma once

// Output appears whole or not at all: it is written under a hidden name, then renamed. Missing
// parent folders are made. Every function throws Failure (io), and then has harmed nothing.
// Only a folder that cannot be swapped, such as a mount point, is refilled file by file.

#include <deque>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "analyzer/io/staging.hpp"

namespace dw {

struct OutputFile {
    std::string name;  // within its folder; may hold '/'
    std::string content;
    bool secret = false;  // mode 0600 from its first byte
};

struct WriteOptions {
    bool force = false;   // replace earlier output
    bool durable = true;  // on the disk before it has its name; a batch syncs once instead
    bool secret = false;  // mode 0600 for a file, 0700 for a folder
    std::vector<std::filesystem::path> inputs;  // never replaced, whatever `force` says
    std::vector<std::string> earlier_names;     // what else earlier output in a folder may hold
};

void write_file(const std::filesystem::path& path, std::string_view content,
                const WriteOptions& options = {});

// A new file for a sealed folder, where even a hidden leftover would count as a change.
void add_file(const std::filesystem::path& path, std::string_view content);

// Files that belong together. None takes its name until all are written, and then they do so in
// the order in which they were added.
class FileSet {
public:
    explicit FileSet(WriteOptions options) : options_(std::move(options)) {}
    void add(const std::filesystem::path& path, std::string_view content, bool secret = false);
    void publish();

private:
    WriteOptions options_;
    std::deque<Staging> staged_;
    std::set<std::filesystem::path> folders_;
};

// A FileSet in one folder, which may hold others.
void write_files(const std::filesystem::path& folder, const std::vector<OutputFile>& files,
                 const WriteOptions& options = {});

// An empty folder needs no `force`. With it, a folder is replaced only if it is earlier output of
// the same kind, and holds nothing else.
void write_folder(const std::filesystem::path& path, const std::vector<OutputFile>& files,
                  const WriteOptions& options = {});

// For many threads that fill one folder. Each has a `workplace` of its own on that file system, and
// knows that there is nothing at `path`, so that they meet only for the rename.
void write_new_folder(const std::filesystem::path& path, const std::filesystem::path& workplace,
                      const std::vector<OutputFile>& files, const WriteOptions& options);

// Throw now what writing would throw later, as far as that can be foreseen. Call them before work
// that is slow, or that cannot be done twice.
void check_output_file(const std::filesystem::path& path, const WriteOptions& options = {});
void check_output_folder(const std::filesystem::path& path, const WriteOptions& options = {});

// Whether this is the hidden name of unfinished output, which only a kill leaves behind.
[[nodiscard]] bool is_unfinished_name(std::string_view name);

}  // namespace dw
