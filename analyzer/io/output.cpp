#include "analyzer/io/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <set>

#include "analyzer/io/descriptor.hpp"
#include "analyzer/io/output_checks.hpp"
#include "analyzer/io/staging.hpp"
#include "formats/base/manifest.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

namespace fs = std::filesystem;

void make_folders(const fs::path& folder, const fs::path& target) {
    std::error_code error;
    fs::create_directories(folder, error);
    if (error) {
        throw io_failure("write", target, error.value());
    }
}

void create_file(const fs::path& path, const fs::path& target, std::string_view content,
                 bool secret, bool durable) {
    Descriptor file{
        ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, secret ? 0600 : 0666)};
    if (!file.is_open() || !file.write_all(content) || (durable && ::fsync(file.get()) != 0) ||
        !file.close()) {
        throw io_failure("write", target, errno);
    }
}

void fill_folder(const fs::path& folder, const fs::path& target,
                 const std::vector<OutputFile>& files, const WriteOptions& options) {
    const auto made = [&] { return ::mkdir(folder.c_str(), options.secret ? 0700 : 0777) == 0; };
    if (!made()) {
        make_folders(folder.parent_path(), target);
        if (!made()) {
            throw io_failure("write", target, errno);
        }
    }
    std::set<fs::path> subfolders;
    for (const OutputFile& file : files) {
        const fs::path path = folder / file.name;
        if (contains(file.name, "/") && subfolders.insert(path.parent_path()).second) {
            make_folders(path.parent_path(), target);
        }
        create_file(path, target, file.content, file.secret, options.durable);
    }
    if (options.durable) {
        std::ranges::for_each(subfolders, sync_folder);
        sync_folder(folder);
    }
}

// Not so for a mount point, or a folder in a read-only one.
bool can_move_to_parent(const fs::path& folder) {
    struct statx own {};
    struct statx parent {};
    return ::statx(AT_FDCWD, folder.c_str(), 0, 0, &own) == 0 &&
           ::statx(AT_FDCWD, (folder / "..").c_str(), 0, 0, &parent) == 0 &&
           (own.stx_attributes & STATX_ATTR_MOUNT_ROOT) == 0 &&
           own.stx_dev_major == parent.stx_dev_major && own.stx_dev_minor == parent.stx_dev_minor &&
           ::access((folder / "..").c_str(), W_OK) == 0;
}

// The next best thing to one rename: all is written before anything is touched, and the manifest,
// which marks output as finished, leaves first and arrives last.
void refill_in_place(const fs::path& folder, const std::vector<OutputFile>& files,
                     const WriteOptions& options) {
    const Staging staging{can_move_to_parent(folder) ? folder / ".." : folder, folder};
    fill_folder(staging.path(), folder, files, options);
    const auto manifest_last = [&](const fs::path& from) {
        std::vector<fs::path> entries{fs::directory_iterator{from}, {}};
        std::erase(entries, staging.path());
        std::partition(entries.begin(), entries.end(),
                       [](const fs::path& entry) { return entry.filename() != manifest_file; });
        return entries;
    };
    const std::vector<fs::path> earlier = manifest_last(folder);
    std::for_each(earlier.rbegin(), earlier.rend(),
                  [](const fs::path& entry) { fs::remove_all(entry); });
    for (const fs::path& entry : manifest_last(staging.path())) {
        fs::rename(entry, folder / entry.filename());
    }
    if (options.durable) {
        sync_folder(folder);
    }
}

void write_over_folder(const fs::path& path, const std::vector<OutputFile>& files,
                       const WriteOptions& options) {
    check_is_earlier_output(path, files, options);
    // Swapping the working folder would leave the user's shell in one that is gone.
    if (!can_move_to_parent(path) || same_file(path, ".")) {
        refill_in_place(path, files, options);
        return;
    }
    const fs::path real = fs::canonical(path);
    Staging staging{real.parent_path(), real};
    fill_folder(staging.path(), path, files, options);
    std::error_code no_modes_on_fat;
    fs::permissions(staging.path(), fs::status(real).permissions(), no_modes_on_fat);
    if (options.force || !fs::is_empty(real)) {
        staging.publish_over_folder();
    } else {
        staging.publish();
    }
    if (options.durable) {
        sync_folder(real.parent_path());
    }
}

}  // namespace

bool is_unfinished_name(std::string_view name) {
    return name.starts_with(unfinished_prefix);
}

void FileSet::add(const fs::path& path, std::string_view content, bool secret) {
    check_output_file(path, options_);
    make_folders(folder_of(path), path);
    create_file(staged_.emplace_back(folder_of(path), path).path(), path, content, secret,
                options_.durable);
    folders_.insert(folder_of(path));
}

void FileSet::publish() {
    std::ranges::for_each(staged_,
                          options_.force ? &Staging::publish_over_file : &Staging::publish);
    if (options_.durable) {
        std::ranges::for_each(folders_, sync_folder);
    }
}

void write_file(const fs::path& path, std::string_view content, const WriteOptions& options) {
    FileSet one{options};
    one.add(path, content, options.secret);
    one.publish();
}

void write_files(const fs::path& folder, const std::vector<OutputFile>& files,
                 const WriteOptions& options) {
    FileSet all{options};
    for (const OutputFile& file : files) {
        all.add(folder / file.name, file.content, file.secret);
    }
    all.publish();
}

void add_file(const fs::path& path, std::string_view content) {
    const Descriptor file{::open(folder_of(path).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666)};
    if (file.is_open() && (!file.write_all(content) || ::fsync(file.get()) != 0)) {
        throw io_failure("write", path, errno);
    }
    const std::string nameless = fmt::format("/proc/self/fd/{}", file.get());
    if (::linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0) {
        sync_folder(folder_of(path));
    } else {
        write_file(path, content);  // NFS and FAT have no nameless files
    }
}

void write_new_folder(const fs::path& path, const fs::path& workplace,
                      const std::vector<OutputFile>& files, const WriteOptions& options) {
    Staging staging{workplace, path};
    fill_folder(staging.path(), path, files, options);
    staging.publish();
    if (options.durable) {
        sync_folder(folder_of(path));
    }
}

void write_folder(const fs::path& path, const std::vector<OutputFile>& files,
                  const WriteOptions& options) {
    const fs::path target = without_final_slash(path);
    if (type_at(target) == fs::file_type::not_found) {
        write_new_folder(target, folder_of(target), files, options);
        return;
    }
    try {
        check_output_folder(target, options);
        write_over_folder(target, files, options);
    } catch (const fs::filesystem_error& error) {
        throw io_failure("write", target, error.code().value());
    }
}

}  // namespace dw
