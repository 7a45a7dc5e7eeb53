#include <sys/stat.h>

#include <tuple>

#include "formats/base/failure.hpp"
#include "formats/container/archive.hpp"
#include "formats/container/libzip.hpp"

namespace dw {
namespace {

constexpr zip_uint16_t dos_epoch = (1U << 5U) | 1U;  // 1 January 1980
constexpr zip_uint32_t deflate_level = 6;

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

}  // namespace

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

}  // namespace dw
