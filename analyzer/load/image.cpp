#include "analyzer/load/image.hpp"

#include <fmt/core.h>
#include <libewf.h>

#include <cstdlib>
#include <ctime>
#include <memory>

#include "analyzer/io/read.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/dumps/merge/identity.hpp"

namespace dw {
namespace {

// libewf prints a stored moment in the zone of whoever reads it.
class ZoneOfUtc {
public:
    ZoneOfUtc() {
        if (const char* zone = std::getenv("TZ")) {
            before_ = zone;
        }
        setenv("TZ", "UTC0", 1);
        tzset();
    }
    ZoneOfUtc(const ZoneOfUtc&) = delete;
    ZoneOfUtc& operator=(const ZoneOfUtc&) = delete;
    ~ZoneOfUtc() {
        static_cast<void>(before_ ? setenv("TZ", before_->c_str(), 1) : unsetenv("TZ"));
        tzset();
    }

private:
    std::optional<std::string> before_;
};

void close_image(libewf_handle_t* handle) {
    libewf_handle_close(handle, nullptr);
    libewf_handle_free(&handle, nullptr);
}

using EwfHandle = std::unique_ptr<libewf_handle_t, decltype(&close_image)>;

EwfHandle open_image(const std::string& path) {
    char** segments = nullptr;
    int count = 0;
    libewf_handle_t* made = nullptr;
    libewf_handle_initialize(&made, nullptr);
    EwfHandle handle(made, close_image);
    if (libewf_glob(path.c_str(), path.size(), LIBEWF_FORMAT_UNKNOWN, &segments, &count, nullptr) !=
        1) {
        return {nullptr, close_image};
    }
    const bool open =
        libewf_handle_open(handle.get(), segments, count, LIBEWF_OPEN_READ, nullptr) == 1;
    libewf_glob_free(segments, count, nullptr);
    return open ? std::move(handle) : EwfHandle(nullptr, close_image);
}

// libewf has the same pair of functions for header values and for hashes.
template <typename SizeOf, typename Copy>
std::string stored_value(const EwfHandle& handle, std::string_view name, SizeOf size_of,
                         Copy copy) {
    const ByteSpan key = as_bytes(name);
    std::size_t size = 0;
    if (size_of(handle.get(), key.data(), key.size(), &size, nullptr) != 1 || size == 0) {
        return {};
    }
    Bytes value(size);
    const bool copied =
        copy(handle.get(), key.data(), key.size(), value.data(), size, nullptr) == 1;
    return copied ? std::string(trim(as_text(value))) : std::string();
}

std::string header_value(const EwfHandle& handle, std::string_view name) {
    return stored_value(handle, name, libewf_handle_get_utf8_header_value_size,
                        libewf_handle_get_utf8_header_value);
}

// From EnCase 4 on the time is stored in seconds since 1970. Older headers, FTK Imager's among
// them, hold what a local clock showed.
std::optional<StatedTime> time_of_image(const EwfHandle& handle) {
    libewf_handle_set_header_values_date_format(handle.get(), LIBEWF_DATE_FORMAT_ISO8601, nullptr);
    const auto clock = parse_iso8601(header_value(handle, "acquiry_date") + "Z");
    std::uint8_t format = 0;
    libewf_handle_get_format(handle.get(), &format, nullptr);
    const bool exact = format >= LIBEWF_FORMAT_ENCASE4 && format <= LIBEWF_FORMAT_ENCASE7;
    return clock ? std::optional(StatedTime{.clock = *clock, .zone = exact ? "UTC" : ""})
                 : std::nullopt;
}

// An imager that asks through SCSI gets "ATA" in front and only 16 characters, and some add
// "ATA Device" or leave out a maker's prefix. So it is enough that one name holds the other.
bool names_agree(std::string_view of_image, std::string_view of_drive) {
    const auto plain = [](std::string_view name) {
        std::string text = lower_case(comparable_name(name));
        text.erase(0, text.starts_with("ata ") ? 4 : 0);
        std::erase_if(text, [](char c) { return c == ' ' || c == '_' || c == '-'; });
        for (const std::string_view added : {"scsidiskdevice", "atadevice", "usbdevice"}) {
            text.resize(text.size() - (text.ends_with(added) ? added.size() : 0));
        }
        return text;
    };
    const std::string first = plain(of_image);
    const std::string second = plain(of_drive);
    constexpr std::size_t shortest = 6;
    return first == second || (std::min(first.size(), second.size()) >= shortest &&
                               (contains(first, second) || contains(second, first)));
}

}  // namespace

ImageLink read_image(const std::filesystem::path& path) {
    const std::string shown = printable(path.string());
    if (!as_text(read_start(path, 4)).starts_with("EVF")) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} is not an E01 image. Other kinds hold no case data or hashes "
                                  "to record.",
                                  shown));
    }
    const ZoneOfUtc zone;
    const EwfHandle handle = open_image(path.string());
    if (!handle || libewf_handle_segment_files_corrupted(handle.get(), nullptr) != 0) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} is damaged, or lacks a segment. Give the file that ends in "
                                  ".E01, with all the others beside it.",
                                  shown));
    }
    ImageLink image{
        .name = path.filename().string(),
        .tool = std::string(trim(header_value(handle, "acquiry_software") + " " +
                                 header_value(handle, "acquiry_software_version"))),
        .case_details = {header_value(handle, "case_number"),
                         header_value(handle, "evidence_number"),
                         header_value(handle, "examiner_name"), header_value(handle, "notes")},
        .description = header_value(handle, "description"),
        .model = header_value(handle, "model"),
        .serial = header_value(handle, "serial_number"),
        .acquired_at = time_of_image(handle),
    };
    if (size64_t size = 0; libewf_handle_get_media_size(handle.get(), &size, nullptr) == 1) {
        image.size = size;
    }
    for (const std::string_view algorithm : {"MD5", "SHA1", "SHA256"}) {
        const std::string value =
            stored_value(handle, algorithm, libewf_handle_get_utf8_hash_value_size,
                         libewf_handle_get_utf8_hash_value);
        if (!value.empty()) {
            image.hashes.push_back({lower_case(algorithm), lower_case(value)});
        }
    }
    return image;
}

void check_images(Evidence& evidence) {
    if (evidence.acquisition.images.empty()) {
        return;
    }
    const DriveIdentity drive = identity_of(evidence);
    for (const ImageLink& image : evidence.acquisition.images) {
        const auto mismatch = [&](std::string_view what, const std::string& in_image,
                                  const std::string& of_drive) {
            evidence.notices.push_back(
                {.kind = Notice::Kind::image_mismatch,
                 .text = fmt::format("The image {} records the {} {}, but the drive gives {}.",
                                     image.name, what, in_image, of_drive)});
        };
        if (drive.serial && !is_blanked_serial(image.serial) &&
            !names_agree(image.serial, *drive.serial)) {
            mismatch("serial number", image.serial, *drive.serial);
        }
        if (drive.model && !image.model.empty() && !names_agree(image.model, *drive.model)) {
            mismatch("model", image.model, *drive.model);
        }
        if (drive.capacity && image.size && *image.size != *drive.capacity) {
            mismatch("size", counted(*image.size, "byte"), counted(*drive.capacity, "byte"));
        }
    }
}

}  // namespace dw
