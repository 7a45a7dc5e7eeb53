#include "analyzer/signing/sealed_folder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/io/descriptor.hpp"
#include "analyzer/io/output.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/signing/signatures.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

// "a/b" for "a/b/manifest-sha256.txt".
std::optional<std::string> folder_sealed_by(const std::string& path) {
    const std::size_t slash = path.rfind('/');
    const bool inner = slash != std::string::npos && path.substr(slash + 1) == manifest_file;
    return inner ? std::optional(path.substr(0, slash)) : std::nullopt;
}

// Links are never followed, and what is not listed is never read: it may be a disk image.
class FolderScan {
public:
    FolderScan(const std::filesystem::path& root, const Manifest& listed, FolderVerification& out)
        : root_(root), listed_(listed), out_(out) {}

    Manifest hashes() {
        using Walk = std::filesystem::recursive_directory_iterator;
        for (Walk entry(root_); entry != Walk(); ++entry) {
            const std::string path = entry->path().lexically_relative(root_);
            const std::string inner = fmt::format("{}/{}", path, manifest_file);
            if (entry->is_symlink() || !entry->is_directory()) {
                visit(path);
            } else if (listed_.contains(inner)) {
                entry.disable_recursion_pending();
                out_.sealed_folders.push_back(path);
                visit(inner);
            }
        }
        std::sort(out_.sealed_folders.begin(), out_.sealed_folders.end());
        return std::move(found_);
    }

private:
    void visit(const std::string& path) {
        const std::filesystem::file_status status = std::filesystem::symlink_status(root_ / path);
        if (!exists(status)) {
            return;
        }
        ++out_.result.files;
        if (!is_regular_file(status)) {
            out_.result.problems.push_back(
                fmt::format("{} is a link or a special file.", printable(path)));
        } else if (listed_.contains(path)) {
            found_[path] = sha256_of_file(root_ / path);
        } else if (is_unfinished_name(path)) {
            out_.result.problems.push_back(fmt::format(
                "{} was added. It is named like what a killed diskwitness leaves behind; "
                "move it away and verify again.",
                printable(path)));
        } else if (path != manifest_file && !folder_layout.number_of(path)) {
            found_[path] = "";
        }
    }

    const std::filesystem::path& root_;
    const Manifest& listed_;
    FolderVerification& out_;
    Manifest found_;
};

void check_listed_files(const std::filesystem::path& folder, ByteSpan manifest,
                        FolderVerification& out) {
    Manifest listed;
    try {
        listed = parse_manifest(as_text(manifest), manifest_file);
    } catch (const Failure& failure) {
        out.result.problems.emplace_back(failure.what());
        return;
    }
    const Manifest found = FolderScan(folder, listed, out).hashes();
    for (std::string& difference : manifest_differences(listed, found)) {
        out.result.problems.push_back(std::move(difference));
    }
}

}  // namespace

std::string seal_files(std::vector<OutputFile>& files, const Signer* signer, Manifest others) {
    const bool nested = std::ranges::any_of(
        others, [](const auto& other) { return folder_sealed_by(other.first).has_value(); });
    files.push_back(
        {std::string(instructions_file), folder_instructions(signer != nullptr, nested)});
    Manifest manifest = std::move(others);
    for (const OutputFile& file : files) {
        manifest[file.name] = sha256_hex(as_bytes(file.content));
    }
    const std::string text = write_manifest(manifest);
    if (signer != nullptr) {
        const Bytes signature = signer->sign(as_bytes(text), {.time = time_to_claim()});
        files.push_back({folder_layout.signature_file(1), std::string(as_text(signature))});
    }
    files.push_back({std::string(manifest_file), text});
    return sha256_hex(as_bytes(text));
}

Members read_seal_files(const std::filesystem::path& folder) {
    Members files;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
        const std::string name = entry.path().filename();
        if (entry.is_symlink() || !entry.is_regular_file()) {
            continue;
        }
        if (name == manifest_file) {
            files.emplace(name, read_file(entry.path()));
        } else if (folder_layout.number_of(name)) {
            files.emplace(name, read_file(entry.path(), limits::mebibyte));
        }
    }
    if (error) {
        throw io_failure("read", folder, error.value());
    }
    return files;
}

FolderVerification verify_folder(const std::filesystem::path& folder, const Trust& trust) {
    FolderVerification out{.result = {.kind = "report folder"}};
    const Members seal = read_seal_files(folder);
    const auto manifest = seal.find(manifest_file);
    if (manifest == seal.end()) {
        out.result.problems.push_back(fmt::format(
            "{} is missing: it was removed, or this is no finished output of diskwitness.",
            manifest_file));
        return out;
    }
    out.result.digest = sha256_hex(manifest->second);
    try {
        check_listed_files(folder, manifest->second, out);
    } catch (const std::filesystem::filesystem_error& error) {
        throw io_failure("read", error.path1().empty() ? folder : error.path1(),
                         error.code().value());
    }
    check_signatures(seal, folder_layout, trust, out.result);
    return out;
}

Verification verify_inner_folder(const std::filesystem::path& folder, bool outer_is_signed,
                                 const Trust& trust) {
    Verification result = verify_folder(folder, trust).result;
    if (outer_is_signed && result.problems.empty() && result.signatures.empty()) {
        result.problems.emplace_back("It is unsigned: its signature was removed, or never made.");
    }
    return result;
}

}  // namespace dw
