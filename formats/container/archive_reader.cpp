#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <set>
#include <vector>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/manifest.hpp"
#include "formats/base/text.hpp"
#include "formats/container/archive.hpp"
#include "formats/container/libzip.hpp"

namespace dw {
namespace {

using ZipFile = std::unique_ptr<zip_file_t, decltype(&zip_fclose)>;

constexpr std::size_t end_record_size = 22;  // with the count of members at 10

struct ZipEntry {
    zip_uint64_t index = 0;
    std::string path;
    zip_uint64_t size = 0;
    bool special = false;  // a link, a device or the like
};

class ArchiveReader {
public:
    ArchiveReader(ByteSpan bytes, std::string_view name)
        : bytes_(bytes), name_(printable(name)), source_(memory_source(bytes)) {
        // Given two archives in one file, libzip and unzip may each read another. With the
        // consistency check and no comment, libzip takes the record at the very end, as unzip does.
        const ByteView end(bytes.last(std::min(bytes.size(), end_record_size)));
        if (end.size() < end_record_size || !as_text(end.bytes()).starts_with("PK\x05\x06")) {
            refuse_whole("it was cut short, or something was appended");
        }
        check_zip_limits(name_, end.u16(10), 0);
        zip_ = open_zip(source_, ZIP_RDONLY | ZIP_CHECKCONS, inconsistency_);
        if (zip_) {
            int comment = 0;
            zip_get_archive_comment(zip_.get(), &comment, ZIP_FL_ENC_RAW);
            inconsistency_ = comment == 0 ? "" : "something was appended as its comment";
            return;
        }
        // Opened all the same, in the hope of naming the member at fault.
        std::string cause;
        zip_ = open_zip(source_, ZIP_RDONLY, cause);
        if (!zip_) {
            refuse_whole(cause);
        }
    }

    Archive read() {
        const std::vector<ZipEntry> entries = list();
        Archive archive{.top = top_of(entries)};
        const std::string prefix = archive.top + "/";
        std::set<std::string_view> seen;
        for (const ZipEntry& entry : entries) {
            std::string_view path = entry.path;
            const bool folder = path.ends_with('/');
            path.remove_suffix(folder ? 1 : 0);
            refuse_if(!is_safe_path(path), entry, "has an absolute, \"..\" or malformed path");
            refuse_if(entry.special, entry, "is a link or a special file");
            refuse_if(!seen.insert(path).second, entry, "is there twice");
            refuse_if(!entry.path.starts_with(prefix), entry,
                      "was added outside the container's folder");
            // Other ZIP tools list folders when they pack an unpacked container again.
            refuse_if(folder && entry.size > 0, entry, "is a folder that hides data");
            if (!folder) {
                archive.members.emplace(path.substr(prefix.size()), content_of(entry));
            }
        }
        for (const ZipEntry& entry : entries) {
            if (entry.path.ends_with('/')) {
                const std::string folder = entry.path.substr(prefix.size());
                const auto first = archive.members.lower_bound(folder);
                refuse_if(first == archive.members.end() || !first->first.starts_with(folder),
                          entry, "is an empty folder");
            }
        }
        if (!inconsistency_.empty()) {
            refuse_whole(inconsistency_);
        }
        return archive;
    }

private:
    // Members' names stand in the clear, and a container's first is its VERIFY.txt.
    [[noreturn]] void refuse_whole(std::string_view cause) const {
        const std::string_view text = as_text(bytes_);
        if (contains(text.substr(0, 128), instructions_file) || contains(text, "/bagit.txt")) {
            throw Failure(FailureKind::altered,
                          fmt::format("{} is an altered or damaged container: {}.", name_, cause));
        }
        throw Failure(FailureKind::unusable,
                      fmt::format("{} is not an evidence container. If it is a ZIP file of dumps, "
                                  "unpack it and name what it holds.",
                                  name_));
    }

    void refuse_if(bool faulty, const ZipEntry& entry, std::string_view cause) const {
        if (faulty) {
            throw Failure(FailureKind::altered, fmt::format("{}: the member {} {}.", name_,
                                                            printable(entry.path), cause));
        }
    }

    std::vector<ZipEntry> list() {
        const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(zip_.get(), 0));
        check_zip_limits(name_, count, 0);
        std::vector<ZipEntry> entries;
        std::uint64_t total = 0;
        for (zip_uint64_t index = 0; index < count; ++index) {
            zip_stat_t status;
            zip_stat_init(&status);
            zip_stat_index(zip_.get(), index, ZIP_FL_ENC_RAW, &status);
            zip_uint32_t attributes = 0;
            zip_file_get_external_attributes(zip_.get(), index, 0, nullptr, &attributes);
            const zip_uint32_t type = (attributes >> unix_mode_shift) & S_IFMT;
            entries.push_back({.index = index,
                               .path = status.name == nullptr ? "" : status.name,
                               .size = status.size,
                               .special = type != 0 && type != S_IFREG && type != S_IFDIR});
            total += std::min<std::uint64_t>(status.size, limits::unpacked_size + 1);
        }
        check_zip_limits(name_, count, total);
        return entries;
    }

    // Either mark will do, so that a container which lost the other is called altered.
    [[nodiscard]] std::string top_of(const std::vector<ZipEntry>& entries) const {
        for (const ZipEntry& entry : entries) {
            const std::size_t slash = std::min(entry.path.find('/'), entry.path.size());
            const std::string_view rest = std::string_view(entry.path).substr(slash);
            if (rest == "/bagit.txt" || rest == "/data/acquisition.json") {
                return entry.path.substr(0, slash);
            }
        }
        throw Failure(FailureKind::unusable,
                      fmt::format("{} is a ZIP file, but not an evidence container: it has no "
                                  "bagit.txt in a top folder. Unpack it, and name what it holds.",
                                  name_));
    }

    // Reads one byte past the stated size: that shows a size which lies, and makes libzip check
    // the CRC.
    Bytes content_of(const ZipEntry& entry) {
        const auto unreadable = [&](const char* cause) {
            return fmt::format("was altered and cannot be unpacked ({})", cause);
        };
        const ZipFile file(zip_fopen_index(zip_.get(), entry.index, 0), zip_fclose);
        if (!file) {
            refuse_if(true, entry, unreadable(zip_strerror(zip_.get())));
        }
        Bytes content(entry.size);
        std::uint8_t surplus = 0;
        const bool whole = zip_fread(file.get(), content.data(), entry.size) ==
                               static_cast<zip_int64_t>(entry.size) &&
                           zip_fread(file.get(), &surplus, 1) == 0;
        if (!whole) {
            const bool reported = zip_error_code_zip(zip_file_get_error(file.get())) != ZIP_ER_OK;
            refuse_if(true, entry,
                      unreadable(reported ? zip_file_strerror(file.get()) : "wrong size"));
        }
        return content;
    }

    ByteSpan bytes_;
    std::string name_;
    std::string inconsistency_;
    ZipSource source_;
    ZipHandle zip_{nullptr, zip_discard};
};

}  // namespace

bool looks_like_zip(ByteSpan bytes) {
    return as_text(bytes).starts_with("PK\x03\x04");
}

Archive read_archive(ByteSpan zip, std::string_view name) {
    return ArchiveReader(zip, name).read();
}

}  // namespace dw
