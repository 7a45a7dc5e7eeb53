#include "formats/dumps/unpack.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/iostreams/device/array.hpp>
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filter/lzma.hpp>
#include <boost/iostreams/filtering_stream.hpp>

#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/import.hpp"
#include "formats/dumps/text/lines.hpp"

namespace dw::dumps {
namespace {

namespace streams = boost::iostreams;

constexpr std::string_view use_the_drive =
    "A drive's logs are not in its image: run \"diskwitness acquire\" on the drive, or give the "
    "smartctl output or imager's log that was saved with the image";

std::optional<std::string_view> compression_of(ByteSpan bytes) {
    const std::string_view text = as_text(bytes);
    if (text.starts_with("\x1f\x8b\x08")) {
        return "gzip";
    }
    if (text.starts_with("BZh") && text.size() > 4 && text[3] >= '1' && text[3] <= '9') {
        return "bzip2";
    }
    return text.starts_with("\xfd\x37zXZ") ? std::optional("xz") : std::nullopt;
}

bool has_image_signature(std::string_view head) {
    static constexpr std::array<std::string_view, 7> signatures{
        "QFI\xfb", "KDMV", "vhdxfile", "conectix", "AFF10\r\n", "LVF\t\r\n", "<<< Oracle VM"};
    return std::any_of(signatures.begin(), signatures.end(),
                       [&](std::string_view signature) { return head.starts_with(signature); });
}

// Stops early at a size that only text may have.
void read_all(streams::filtering_istream& stream, Bytes& bytes, std::string_view name) {
    std::vector<char> buffer(std::size_t{1} << 16U);
    while (stream) {
        stream.read(buffer.data(), static_cast<std::streamsize>(buffer.size()));
        const auto count = static_cast<std::size_t>(stream.gcount());
        if (bytes.size() + count > limits::unpacked_size) {
            throw Failure(FailureKind::unusable,
                          fmt::format("{} unpacks to more than the limit of {} MiB.", name,
                                      limits::unpacked_size / limits::mebibyte));
        }
        const ByteSpan fresh = as_bytes({buffer.data(), count});
        bytes.insert(bytes.end(), fresh.begin(), fresh.end());
        if (bytes.size() > limits::log_size && bytes.size() - count <= limits::log_size &&
            !looks_like_text(bytes)) {
            throw NotADump(
                fmt::format("{} unpacks to more than the limit of {} MiB for a raw log, "
                            "and may be a disk image. {}.",
                            name, limits::log_size / limits::mebibyte, use_the_drive));
        }
    }
}

}  // namespace

std::optional<Bytes> unpack(ByteSpan bytes, std::string_view name) {
    const auto compression = compression_of(bytes);
    if (!compression) {
        return std::nullopt;
    }
    Bytes unpacked;
    try {
        streams::filtering_istream stream;
        if (compression == "gzip") {
            stream.push(streams::gzip_decompressor());
        } else if (compression == "bzip2") {
            stream.push(streams::bzip2_decompressor());
        } else {
            stream.push(streams::lzma_decompressor());
        }
        stream.push(streams::array_source(as_text(bytes).data(), bytes.size()));
        stream.exceptions(std::ios::badbit);  // without this, a cut-off file reads as whole
        read_all(stream, unpacked, name);
    } catch (const std::ios::failure&) {
        throw Failure(
            FailureKind::unusable,
            fmt::format("{} is compressed with {}, but is damaged or cut off. Unpack what "
                        "is left with \"{} -dc\", and give that.",
                        name, *compression, *compression));
    }
    return unpacked;
}

void refuse_images(ByteSpan head, std::uint64_t size, std::string_view name) {
    const std::string_view text = as_text(head);
    if (text.starts_with("EVF\t\r\n") || text.starts_with("EVF2\r\n")) {
        throw NotADump(fmt::format("{} is a disk image. {}, and name the image with --image.", name,
                                   use_the_drive));
    }
    // A log can end its first page as a boot sector does, but is seldom this large.
    const bool partitioned =
        size >= limits::mebibyte && text.size() >= page_size && text.substr(510, 2) == "\x55\xaa";
    const bool packed = compression_of(head) || text.starts_with("PK");
    if (has_image_signature(text) || (partitioned && !packed)) {
        throw NotADump(fmt::format("{} is a disk image. {}.", name, use_the_drive));
    }
    const std::size_t limit =
        packed || looks_like_text(head) ? limits::file_size : limits::log_size;
    if (size > limit) {
        throw NotADump(
            fmt::format("{} has {} bytes, past the limit of {} MiB, and may be a disk "
                        "image. {}.",
                        name, grouped(size), limit / limits::mebibyte, use_the_drive));
    }
}

}  // namespace dw::dumps
