#include "analyzer/io/output_checks.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <set>

#include "analyzer/io/descriptor.hpp"
#include "formats/base/manifest.hpp"

namespace dw {
namespace {

namespace fs = std::filesystem;

Failure refusal_to_write(const fs::path& path, std::string_view reason) {
    return {FailureKind::io, fmt::format("cannot write {}: {}", path.string(), reason)};
}

void check_can_create_in(fs::path folder, const fs::path& target) {
    while (type_at(folder) == fs::file_type::not_found && folder != folder_of(folder)) {
        folder = folder_of(folder);
    }
    if (::access((folder / ".").c_str(), W_OK | X_OK) != 0) {
        throw io_failure("write", target, errno);
    }
}

bool lies_within(const fs::path& input, const fs::path& folder) {
    std::error_code absent;
    for (fs::path above = fs::canonical(input, absent); above.has_relative_path();
         above = above.parent_path()) {
        if (same_file(above.parent_path(), folder)) {
            return true;
        }
    }
    return false;
}

void check_may_replace(const fs::path& path, const WriteOptions& options) {
    std::error_code ignored;
    const bool is_folder = fs::is_directory(path, ignored);
    for (const fs::path& input : options.inputs) {
        if (same_file(input, path) ||
            (is_folder ? lies_within(input, path) : same_file(input, folder_of(path)))) {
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

bool holds_anything(const fs::path& folder) {
    return std::any_of(fs::directory_iterator{folder}, {}, [](const fs::directory_entry& entry) {
        return !is_unfinished_name(entry.path().filename().native());
    });
}

}  // namespace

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

bool same_file(const fs::path& one, const fs::path& other) {
    std::error_code ignored;
    return fs::equivalent(one, other, ignored);
}

fs::path without_final_slash(const fs::path& path) {
    return path.has_filename() ? path : path.parent_path();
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

void check_is_earlier_output(const fs::path& folder, const std::vector<OutputFile>& files,
                             const WriteOptions& options) {
    std::set<fs::path> ours{options.earlier_names.begin(), options.earlier_names.end()};
    for (const OutputFile& file : files) {
        ours.insert(file.name);
    }
    for (const fs::path& name : std::set<fs::path>(ours)) {
        for (fs::path above = name.parent_path(); !above.empty(); above = above.parent_path()) {
            ours.insert(above);
        }
    }
    ours.insert("lost+found");  // while it is empty
    const bool sealed = ours.contains(manifest_file);
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator{folder}) {
        const fs::path name = entry.path().lexically_relative(folder);
        if (!ours.contains(name) && !(sealed && is_signature_or_stamp(name.native())) &&
            !is_unfinished_name(name.native())) {
            throw refusal_to_write(
                folder,
                fmt::format("it holds {}, which is no part of an earlier output of this kind, and "
                            "--force removes nothing else. Choose another folder.",
                            name.string()));
        }
    }
}

}  // namespace dw
