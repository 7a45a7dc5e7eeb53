#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "analyzer/io/output.hpp"
#include "analyzer/signing/signer.hpp"
#include "analyzer/signing/verification.hpp"
#include "formats/base/manifest.hpp"
#include "formats/container/archive.hpp"

namespace dw {

// Adds VERIFY.txt, manifest-sha256.txt and manifest.p7s, and returns the manifest's SHA-256.
// `others` are files of the folder that are written apart. A folder of sealed folders, such as a
// batch, lists each "FOLDER/manifest-sha256.txt" there, and its VERIFY.txt then covers them too.
std::string seal_files(std::vector<OutputFile>& files, const Signer* signer, Manifest others = {});

// The manifest, signatures and time stamps of a folder.
[[nodiscard]] Members read_seal_files(const std::filesystem::path& folder);

struct FolderVerification {
    Verification result;
    // Subfolders whose own manifest is listed. Of each, only that manifest has been checked.
    std::vector<std::string> sealed_folders;
};

// May run on many threads at once. Throws Failure (io) if the folder cannot be read.
[[nodiscard]] FolderVerification verify_folder(const std::filesystem::path& folder,
                                               const Trust& trust);

// One of the `sealed_folders`. It must be signed if the folder around it is.
[[nodiscard]] Verification verify_inner_folder(const std::filesystem::path& folder,
                                               bool outer_is_signed, const Trust& trust);

}  // namespace dw
