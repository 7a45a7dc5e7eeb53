#include "formats/container/archive.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <zip.h>

#include <algorithm>
#include <memory>
#include <set>
#include <tuple>
#include <vector>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"
#include "formats/container/manifest.hpp"

namespace dw {
namespace {

using ZipHandle = std::unique_ptr<zip_t, decltype(&zip_discard)>;
using ZipSource = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;
using ZipFile = std::unique_ptr<zip_file_t, decltype(&zip_fclose)>;

constexpr zip_uint16_t dos_epoch = (1U << 5U) | 1U;  // 1 January 1980
constexpr unsigned unix_mode_shift = 16;
constexpr zip_uint32_t deflate_level = 6;

// libzip frees the source with the archive, so the archive takes a reference of its own.
ZipHandle open_zip(const ZipSource& source, int flags, std::string& cause) {
    zip_error_t error;
    zip_error_init(&error);
    ZipHandle zip(zip_open_from_source(source.get(), flags, &error), zip_discard);
    if (zip) {
        zip_source_keep(source.get());
    }
    cause = lower_case(zip_error_strerror(&error));
    zip_error_fini(&error);
    return zip;
}

ZipSource memory_source(ByteSpan bytes) {
    return {zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr), zip_source_free};
}

void check_zip_limits(std::string_view name, std::uint64_t members, std::uint64_t size) {
    if (members > limits::members) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} holds {} files; the limit is {}.", name, grouped(members),
                                  grouped(limits::members)));
    }
    if (size > limits::unpacked_size) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} holds more than the limit of {} MiB when unpacked.", name,
                                  limits::unpacked_size / limits::mebibyte));
    }
}

bool add_member(zip_t* zip, const std::string& path, const Bytes& content) {
    zip_source_t* source = zip_source_buffer(zip, content.data(), content.size(), 0);
    const zip_int64_t added = zip_file_add(zip, path.c_str(), source, ZIP_FL_ENC_GUESS);
    if (added < 0) {
        zip_source_free(source);
        return false;
    }
    const auto index = static_cast<zip_uint64_t>(added);
    // The DOS time is set directly, since zip_file_set_mtime follows the time zone.
    return zip_file_set_dostime(zip, index, 0, dos_epoch, 0) == 0 &&
           zip_set_file_compression(zip, index, ZIP_CM_DEFLATE, deflate_level) == 0 &&
           zip_file_set_external_attributes(zip, index, 0, ZIP_OPSYS_UNIX,
                                            (S_IFREG | 0644U) << unix_mode_shift) == 0;
}

struct ZipEntry {
    zip_uint64_t index = 0;
    std::string path;
    zip_uint64_t size = 0;
    bool special = false;  // a link, a device or the like
};

class ArchiveReader {
public:
    ArchiveReader(ByteSpan bytes, std::string_view name)
        : name_(printable(name)), source_(memory_source(bytes)) {
        std::string cause;
        zip_ = open_zip(source_, ZIP_RDONLY, cause);
        if (zip_) {
            return;
        }
        // A container's first member is its VERIFY.txt, and the name follows a 30-byte header.
        if (contains(as_text(bytes).substr(0, 128), instructions_file)) {
            throw Failure(
                FailureKind::altered,
                fmt::format("{} is a container that was cut short or damaged ({}).", name_, cause));
        }
        throw Failure(FailureKind::unusable,
                      fmt::format("{} cannot be read as a ZIP file ({}).", name_, cause));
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
        return archive;
    }

private:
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

    std::string name_;
    ZipSource source_;
    ZipHandle zip_{nullptr, zip_discard};
};

}  // namespace

bool looks_like_zip(ByteSpan bytes) {
    return as_text(bytes).starts_with("PK\x03\x04");
}

Bytes write_archive(const Archive& archive) {
    std::uint64_t total = 0;
    for (const auto& member : archive.members) {
        total += member.second.size();
    }
    check_zip_limits("The container", archive.members.size(), total);

    std::string cause;
    const auto require = [&](bool done) {
        if (!done) {
            throw Failure(FailureKind::io, "The container could not be packed: " + cause + ".");
        }
    };
    const ZipSource source = memory_source({});
    ZipHandle zip = open_zip(source, ZIP_TRUNCATE, cause);
    require(zip != nullptr);
    cause = "libzip ran out of memory, or refused a name";
    for (const auto& [path, content] : archive.members) {
        require(add_member(zip.get(), archive.top + "/" + path, content));
    }
    require(zip_close(zip.get()) == 0);
    std::ignore = zip.release();  // zip_close has freed it

    zip_stat_t status;
    zip_stat_init(&status);
    require(zip_source_stat(source.get(), &status) == 0 && zip_source_open(source.get()) == 0);
    Bytes bytes(status.size);
    require(zip_source_read(source.get(), bytes.data(), bytes.size()) ==
            static_cast<zip_int64_t>(bytes.size()));
    zip_source_close(source.get());
    return bytes;
}

Archive read_archive(ByteSpan zip, std::string_view name) {
    return ArchiveReader(zip, name).read();
}

}  // namespace dw
