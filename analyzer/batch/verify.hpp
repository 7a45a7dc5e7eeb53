#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "analyzer/batch/entry.hpp"
#include "analyzer/batch/folder.hpp"
#include "analyzer/signing/verification.hpp"

namespace dw::batch {

// Finished or not.
[[nodiscard]] bool is_batch_folder(const std::filesystem::path& path);

// The index, and every file and signature of every report that it lists.
[[nodiscard]] Verification verify(const std::filesystem::path& path, const Trust& trust,
                                  unsigned jobs = 0);

// The fingerprint of whoever first signed a folder's manifest, whatever became of its files.
[[nodiscard]] std::optional<std::string> first_signer(const std::filesystem::path& folder);

// The SHA-256 of a folder's manifest, if all is as listed there and `signer` has signed it. An
// empty `signer`, a fingerprint, asks for an unsigned folder.
[[nodiscard]] std::optional<std::string> sound_manifest(const std::filesystem::path& folder,
                                                        const std::string& signer);

// A sentence on the first of an entry's reports that is not as the entry says.
[[nodiscard]] std::optional<std::string> fault_in_reports(const BatchFolder& folder,
                                                          const Entry& entry, const Plan& plan);

}  // namespace dw::batch
