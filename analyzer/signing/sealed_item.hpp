#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>

#include "analyzer/io/output.hpp"
#include "analyzer/signing/verification.hpp"
#include "formats/container/archive.hpp"
#include "formats/container/layout.hpp"

namespace dw {

// An intact container or folder, opened to be given one further signature or time stamp. Nothing
// that it holds is changed, and so neither is its identity.
class SealedItem {
public:
    // Throws Failure: altered unless it is intact, unusable if it is neither kind.
    SealedItem(std::filesystem::path path, const Trust& trust);

    [[nodiscard]] bool is_folder() const { return is_folder_; }
    [[nodiscard]] const Verification& verification() const { return verification_; }

    // For the signature of that number, or the newest.
    [[nodiscard]] Bytes stamp_request(std::optional<std::size_t> number) const;

    // Each gives the file to add.
    [[nodiscard]] OutputFile countersignature(const Signer& signer) const;
    [[nodiscard]] OutputFile stamp(ByteSpan reply, const std::string& reply_name) const;

    // A folder takes the file in. A container is never rewritten, so its copy with the file goes
    // to `copy`.
    void add(const OutputFile& file, const std::filesystem::path& copy, WriteOptions options);

private:
    [[nodiscard]] SealLayout layout() const {
        return is_folder_ ? folder_layout : container_layout;
    }
    [[nodiscard]] std::size_t signatures() const { return verification_.signatures.size(); }

    std::filesystem::path path_;
    bool is_folder_;
    Archive archive_;  // of a folder, only the manifest, signatures and stamps
    Verification verification_;
};

}  // namespace dw
