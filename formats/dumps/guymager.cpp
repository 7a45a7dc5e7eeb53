// Guymager's .info file: its own record of the image. The output of smartctl and hdparm that it
// embeds is left to their readers.

#include <fmt/core.h>

#include <algorithm>

#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/dumps/kind.hpp"
#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {
namespace {

// What follows "Label : ".
std::optional<std::string_view> field(std::string_view line, std::string_view label) {
    Scanner scan(line);
    return scan.take(label) && scan.take(":") ? std::optional(scan.rest()) : std::nullopt;
}

void read_image_field(std::string_view line, ImageLink& image) {
    const std::initializer_list<std::pair<std::string_view, std::string*>> texts{
        {"Case number", &image.case_details.case_number},
        {"Evidence number", &image.case_details.item},
        {"Examiner", &image.case_details.examiner},
        {"Notes", &image.case_details.notes},
        {"Description", &image.description},
    };
    for (const auto& [label, target] : texts) {
        if (const auto value = field(line, label); value && target->empty()) {
            *target = *value;
        }
    }
    for (const std::string_view algorithm : {"MD5", "SHA1", "SHA256"}) {
        const auto value =
            begins(line, algorithm) ? field(line.substr(algorithm.size()), "hash") : std::nullopt;
        if (value && !value->empty() && from_hex(*value) && image.hashes.size() < 3) {
            image.hashes.push_back({lower_case(algorithm), lower_case(*value)});
        }
    }
    if (const auto path = field(line, "Image path and file name")) {
        image.name = path->substr(path->rfind('/') + 1);
    } else if (const auto size = field(line, "Device size")) {
        image.size = Scanner(*size).grouped_decimal();
    } else if (const auto started = field(line, "Acquisition started")) {
        Scanner scan(*started);
        const std::string_view day = scan.word();
        if (const auto clock = parse_iso8601(fmt::format("{}T{}Z", day, scan.word()))) {
            image.acquired_at = StatedTime{.clock = *clock};
        }
    }
}

// Where smartctl could not reach the drive, the file still proves that the logs were asked for.
void record_failure(Lines lines, Part& part) {
    const auto failure = std::find_if(lines.begin(), lines.end(), [](const Line& line) {
        return contains(line.text, "Unknown USB bridge") ||
               contains(line.text, "Unable to detect") ||
               contains(line.text, "Smartctl open device") || contains(line.text, "smartctl: ");
    });
    if (failure == lines.end()) {
        put_log(part.evidence, {.id = LogId::smart(0x01),
                                .basis = Basis::decoded,
                                .availability = Availability::not_attempted,
                                .note = "Guymager's record does not hold this log.",
                                .line = part.line});
        return;
    }
    for (const LogId log : {LogId::smart_data(), LogId::smart(0x01), LogId::smart(0x06)}) {
        put_log(part.evidence,
                {.id = log,
                 .basis = Basis::decoded,
                 .availability = Availability::unreadable,
                 .note = fmt::format("Guymager called smartctl, which did not reach the drive: "
                                     "\"{}\".",
                                     failure->text.substr(0, 200)),
                 .line = failure->number});
    }
}

bool is_guymager_title(const Line& line) {
    return begins(line.text, "GUYMAGER ACQUISITION INFO FILE");
}

Part read_info(Lines lines) {
    Part part{.tool = "Guymager", .line = lines.front().number, .opens_drive = true};
    ImageLink image{.name = "the image that Guymager made"};
    bool versioned = false;
    bool reached = false;
    for (const Line& line : lines) {
        if (const auto version = field(line.text, "Version"); version && !versioned) {
            part.tool += fmt::format(" {}", *version);
            versioned = true;
        }
        reached = reached || begins(line.text, "=== START OF INFORMATION SECTION");
        read_image_field(line.text, image);
    }
    if (!reached) {
        record_failure(lines, part);
    }
    image.tool = part.tool;
    if (image.size || !image.hashes.empty() || image.acquired_at ||
        !image.case_details.case_number.empty()) {
        part.evidence.acquisition.images.push_back(std::move(image));
    }
    return part;
}

}  // namespace

std::vector<Part> read_guymager(const Input& input) {
    std::vector<Part> parts;
    auto start = std::find_if(input.lines.begin(), input.lines.end(), is_guymager_title);
    while (start != input.lines.end()) {
        const auto end = std::find_if(start + 1, input.lines.end(), is_guymager_title);
        add_part(parts, read_info({start, end}), input);
        start = end;
    }
    return parts;
}

}  // namespace dw::dumps
