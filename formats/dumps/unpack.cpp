#include "formats/dumps/unpack.hpp"

#include <fmt/core.h>

#include <boost/iostreams/device/array.hpp>
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filter/lzma.hpp>
#include <boost/iostreams/filtering_stream.hpp>

#include "formats/base/limits.hpp"
#include "formats/dumps/not_a_dump.hpp"
#include "formats/dumps/text/encoding.hpp"

namespace dw::dumps {
namespace {

namespace streams = boost::iostreams;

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

}  // namespace dw::dumps
