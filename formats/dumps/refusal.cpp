#include "formats/dumps/refusal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/not_a_dump.hpp"
#include "formats/dumps/smartctl/run.hpp"
#include "formats/dumps/text/encoding.hpp"
#include "formats/dumps/text/scanner.hpp"
#include "formats/dumps/unpack.hpp"

namespace dw::dumps {
namespace {

bool has_image_signature(std::string_view head) {
    static constexpr std::array<std::string_view, 7> signatures{
        "QFI\xfb", "KDMV", "vhdxfile", "conectix", "AFF10\r\n", "LVF\t\r\n", "<<< Oracle VM"};
    return std::any_of(signatures.begin(), signatures.end(),
                       [&](std::string_view signature) { return head.starts_with(signature); });
}

bool is_scsi(const Input& input) {
    const auto has = [&](std::string_view phrase) {
        return std::any_of(input.lines.begin(), input.lines.end(),
                           [&](const Line& line) { return begins(line.text, phrase); });
    };
    return (has("Vendor:") && has("Product:")) || has("Transport protocol:") ||
           has("SMART Health Status:") ||
           std::any_of(input.json.begin(), input.json.end(), [](JsonValue root) {
               return root["device"]["protocol"].as_string() == "SCSI";
           });
}

std::optional<std::string_view> smartctl_complaint(const Input& input) {
    for (const Line& line : input.lines) {
        for (const std::string_view sign : {"Smartctl open device", "Unknown USB bridge",
                                            "Unable to detect device type", "=======> "}) {
            if (contains(line.text.substr(0, 200), sign)) {
                return line.text.substr(0, 200);
            }
        }
    }
    for (const JsonValue root : input.json) {
        for (const JsonValue message : root["smartctl"]["messages"].items()) {
            return message["string"].as_string().value_or("").substr(0, 200);
        }
    }
    return std::nullopt;
}

std::optional<std::string_view> packing_of(std::string_view bytes) {
    constexpr std::size_t tar_magic = 257;
    if (bytes.size() > tar_magic && bytes.substr(tar_magic).starts_with("ustar")) {
        return "a tar archive";
    }
    static constexpr std::array<std::pair<std::string_view, std::string_view>, 7> signatures{{
        {"PK\x03\x04", "a ZIP archive"},
        {"\x28\xb5\x2f\xfd", "compressed with zstd"},
        {"7z\xbc\xaf", "a 7-Zip archive"},
        {"Rar!", "a RAR archive"},
        {"\x1f\x8b", "compressed twice"},
        {"BZh", "compressed twice"},
        {"\xfd\x37zXZ", "compressed twice"},
    }};
    for (const auto& [signature, name] : signatures) {
        if (bytes.starts_with(signature)) {
            return name;
        }
    }
    return std::nullopt;
}

}  // namespace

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

std::vector<Notice> scsi_notices(const Input& input) {
    constexpr std::size_t most_notices = 16;
    std::vector<Notice> notices;
    const auto note = [&](std::uint32_t line) {
        if (notices.size() < most_notices) {
            notices.push_back(
                {.kind = Notice::Kind::layout_unread,
                 .line = line,
                 .text = fmt::format("From line {}, the file also holds a capture of a SCSI or SAS "
                                     "drive, which diskwitness does not read.",
                                     line)});
        }
    };
    // "-d scsi" shows an ATA drive as its translator presents it.
    const auto is_translated = [](const Line& line) { return begins(line.text, "Vendor: ATA"); };
    const std::vector<SmartctlRun> runs = smartctl_runs(input.lines);
    for (const SmartctlRun& run : runs) {
        if (runs.size() > 1 && run.tool != "smartctl" &&
            std::ranges::none_of(run.lines, is_translated) && is_scsi({.lines = run.lines})) {
            note(run.lines.front().number);
        }
    }
    for (const JsonValue root : input.json) {
        if (root["scsi_vendor"].as_string() != "ATA" && is_scsi({.json = {root}})) {
            note(root.line());
        }
    }
    return notices;
}

std::string why_refused(const Input& input) {
    const std::string_view name = input.name;
    const std::string_view bytes = as_text(input.bytes);
    if (bytes.empty() || (looks_like_text(input.bytes) && input.lines.empty())) {
        return fmt::format("{} is empty.", name);
    }
    if (const auto packing = packing_of(bytes)) {
        return fmt::format("{} is {}; unpack it first.", name, *packing);
    }
    if (is_scsi(input)) {
        return fmt::format(
            "{} is a capture of a SCSI or SAS drive, and diskwitness reads only the "
            "logs of ATA and NVMe drives.",
            name);
    }
    if (const auto complaint = smartctl_complaint(input)) {
        return fmt::format("{} holds no logs, because smartctl failed: \"{}\".", name,
                           printable(*complaint));
    }
    if (std::ranges::any_of(
            input.lines, [](const Line& line) { return line.text.starts_with("=== START OF "); })) {
        return fmt::format(
            "{} is smartctl's output, but holds no log. \"smartctl -x\" prints them.", name);
    }
    const std::string_view what = !input.json.empty()    ? "JSON"
                                  : !input.lines.empty() ? "text"
                                                         : "data";
    return fmt::format(
        "{} holds {} of no kind that diskwitness reads; \"diskwitness help import\" "
        "lists the kinds.",
        name, what);
}

}  // namespace dw::dumps
