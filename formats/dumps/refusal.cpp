#include "formats/dumps/refusal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/base/text.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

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
