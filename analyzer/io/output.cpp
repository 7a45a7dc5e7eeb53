#include "analyzer/io/output.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <deque>
#include <set>

#include "analyzer/io/descriptor.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/io/staging.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

namespace fs = std::filesystem;

Failure refusal_to_write(const fs::path& path, std::string_view reason) {
    return {FailureKind::io, fmt::format("cannot write {}: {}", path.string(), reason)};
}

fs::path folder_of(const fs::path& path) {
    return path.has_parent_path() ? path.parent_path() : ".";
}

fs::file_type type_at(const fs::path& path) {
    std::error_code error;
    const fs::file_type type = fs::status(path, error).type();
    if (path.empty() || (error && type != fs::file_type::not_found)) {
        throw io_failure("write", path, error.value());
    }
    return type;
}

void check_can_create_in(fs::path folder, const fs::path& target) {
    while (type_at(folder) == fs::file_type::not_found && folder != folder_of(folder)) {
        folder = folder_of(folder);
    }
    if (::access((folder / ".").c_str(), W_OK | X_OK) != 0) {
        throw io_failure("write", target, errno);
    }
}

bool same_file(const fs::path& one, const fs::path& other) {
    std::error_code ignored;
    return fs::equivalent(one, other, ignored);
}

void check_may_replace(const fs::path& path, const WriteOptions& options) {
    std::error_code ignored;
    const bool is_folder = fs::is_directory(path, ignored);
    for (const fs::path& input : options.inputs) {
        if (same_file(input, path) ||
            (is_folder ? same_file(folder_of(fs::canonical(input, ignored)), path) &&
                             fs::exists(input, ignored)
                       : same_file(input, folder_of(path)))) {
            throw refusal_to_write(
                path, fmt::format("that would change the input {}. Choose another name.",
                                  input.string()));
        }
    }
    if (!options.force) {
        throw refusal_to_write(
            path, "it already exists. Choose another name, or give --force to replace it.");
    }
}

// Earlier output holds files with the names now to be written, and perhaps other formats of them,
// which its manifest lists. A manifest that lists none of our names is somebody else's.
void check_is_earlier_output(const fs::path& folder, const std::vector<OutputFile>& files,
                             const WriteOptions& options) {
    constexpr std::string_view manifest = "manifest-sha256.txt";
    constexpr std::size_t name_column = 66;
    std::set<fs::path> ours{options.earlier_names.begin(), options.earlier_names.end()};
    for (const OutputFile& file : files) {
        ours.insert(file.name);
    }
    std::set<fs::path> listed_names;
    if (type_at(folder / manifest) == fs::file_type::regular) {
        const std::string text = read_text_file(folder / manifest);
        for (const std::string_view line : split(text, '\n')) {
            listed_names.insert(line.substr(std::min(name_column, line.size())));
        }
    }
    const bool our_manifest = std::ranges::any_of(
        ours, [&](const fs::path& name) { return listed_names.contains(name); });
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator{folder}) {
        const fs::path name = entry.path().lexically_relative(folder);
        const bool by_manifest =
            our_manifest && (listed_names.contains(name) || name.native().starts_with("manifest"));
        if (!entry.is_directory() && !ours.contains(name) && !by_manifest &&
            !is_unfinished_name(name.native())) {
            throw refusal_to_write(
                folder, fmt::format("it holds {}, which is no part of an earlier output, and "
                                    "--force removes nothing else. Choose another folder.",
                                    name.string()));
        }
    }
}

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
    if (::mkdir(folder.c_str(), options.secret ? 0700 : 0777) != 0) {
        throw io_failure("write", target, errno);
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

// A mount point, the working folder and a folder in a read-only one cannot be swapped for another.
bool must_stay_in_place(const fs::path& folder) {
    struct stat own {};
    struct stat parent {};
    return ::stat(folder.c_str(), &own) != 0 || ::stat((folder / "..").c_str(), &parent) != 0 ||
           own.st_dev != parent.st_dev || ::access((folder / "..").c_str(), W_OK) != 0 ||
           same_file(folder, ".");
}

// The next best thing to one rename: all is written before anything is touched, and the manifest,
// which marks output as finished, leaves first and arrives last.
void refill_in_place(const fs::path& folder, const std::vector<OutputFile>& files,
                     const WriteOptions& options) {
    const Staging staging{folder, folder};
    fill_folder(staging.path(), folder, files, options);
    const auto manifest_last = [&](const fs::path& from) {
        std::vector<fs::path> entries{fs::directory_iterator{from}, {}};
        std::erase(entries, staging.path());
        std::partition(entries.begin(), entries.end(), [](const fs::path& entry) {
            return entry.filename() != "manifest-sha256.txt";
        });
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

bool holds_anything(const fs::path& folder) {
    return std::any_of(fs::directory_iterator{folder}, {}, [](const fs::directory_entry& entry) {
        return !is_unfinished_name(entry.path().filename().native());
    });
}

fs::path without_final_slash(const fs::path& path) {
    return path.has_filename() ? path : path.parent_path();
}

void write_over_folder(const fs::path& path, const std::vector<OutputFile>& files,
                       const WriteOptions& options) {
    check_is_earlier_output(path, files, options);
    if (must_stay_in_place(path)) {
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

struct PendingFile {
    fs::path path;
    std::string_view content;
    bool secret = false;
};

void write_together(const std::vector<PendingFile>& files, const WriteOptions& options) {
    std::deque<Staging> staged;
    for (const PendingFile& file : files) {
        check_output_file(file.path, options);
        make_folders(folder_of(file.path), file.path);
        create_file(staged.emplace_back(folder_of(file.path), file.path).path(), file.path,
                    file.content, file.secret, options.durable);
    }
    std::ranges::for_each(staged, options.force ? &Staging::publish_over_file : &Staging::publish);
    for (const PendingFile& file : files) {
        if (options.durable) {
            sync_folder(folder_of(file.path));
        }
    }
}

}  // namespace

bool is_unfinished_name(std::string_view name) {
    return name.starts_with(unfinished_prefix);
}

void check_output_file(const fs::path& path, const WriteOptions& options) {
    const fs::file_type type = type_at(path);
    if (type == fs::file_type::directory || !path.has_filename()) {
        throw refusal_to_write(path, "it is a folder. Give the name of a file.");
    }
    if (type == fs::file_type::regular) {
        check_may_replace(path, options);
    } else if (type != fs::file_type::not_found) {
        throw refusal_to_write(path, "it is a device or a pipe. Give the name of a file.");
    }
    check_can_create_in(folder_of(path), path);
}

void check_output_folder(const fs::path& path, const WriteOptions& options) {
    const fs::file_type type = type_at(without_final_slash(path));
    if (type != fs::file_type::directory && type != fs::file_type::not_found) {
        throw refusal_to_write(path, "it exists, and is not a folder. Choose another name.");
    }
    check_can_create_in(path, path);
    if (type == fs::file_type::directory && holds_anything(path)) {
        check_may_replace(path, options);
    }
}

void write_file(const fs::path& path, std::string_view content, const WriteOptions& options) {
    write_together({{.path = path, .content = content, .secret = options.secret}}, options);
}

void write_files(const fs::path& folder, const std::vector<OutputFile>& files,
                 const WriteOptions& options) {
    std::vector<PendingFile> pending;
    pending.reserve(files.size());
    for (const OutputFile& file : files) {
        pending.push_back(
            {.path = folder / file.name, .content = file.content, .secret = file.secret});
    }
    write_together(pending, options);
}

void write_folder(const fs::path& path, const std::vector<OutputFile>& files,
                  const WriteOptions& options) {
    const fs::path target = without_final_slash(path);
    try {
        if (type_at(target) != fs::file_type::not_found) {
            check_output_folder(target, options);
            write_over_folder(target, files, options);
            return;
        }
        make_folders(folder_of(target), target);
        Staging staging{folder_of(target), target};
        fill_folder(staging.path(), target, files, options);
        staging.publish();
        if (options.durable) {
            sync_folder(folder_of(target));
        }
    } catch (const fs::filesystem_error& error) {
        throw io_failure("write", target, error.code().value());
    }
}

}  // namespace dw
