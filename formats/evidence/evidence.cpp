#include "formats/evidence/evidence.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/ata/decode.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
#include "formats/nvme/decode.hpp"

namespace dw {
namespace {

std::optional<std::string> given(const std::string& text) {
    const bool missing = text.empty() || text == "[No Information Found]";
    return missing ? std::nullopt : std::optional(text);
}

void describe(const ata::Identify& identify, DriveIdentity& drive) {
    drive.model = given(identify.model);
    drive.serial = identify.serial;
    drive.firmware = given(identify.firmware);
    if (identify.wwn) {
        drive.wwn = fmt::format("{:016x}", *identify.wwn);
    }
    if (identify.sectors) {
        drive.capacity = *identify.sectors * identify.logical_sector_size;
    }
    drive.sector_size = identify.logical_sector_size;
}

void describe(const nvme::Records& records, DriveIdentity& drive) {
    if (const auto& controller = records.controller) {
        drive.model = given(controller->model);
        drive.serial = controller->serial;
        drive.firmware = given(controller->firmware);
        drive.capacity = controller->total_capacity;
    } else if (records.events) {
        drive.model = given(records.events->model);
        drive.serial = records.events->serial;
    }
    // A namespace's EUI-64 is no name for the drive: it may change with every format.
    if (const auto& space = records.first_namespace) {
        drive.capacity = space->size ? space->size : drive.capacity;
        drive.sector_size = space->sector_size;
    }
}

}  // namespace

const LogRecord* find_log(const Evidence& evidence, LogId id) {
    const auto found = std::find_if(evidence.logs.begin(), evidence.logs.end(),
                                    [=](const LogRecord& log) { return log.id == id; });
    return found == evidence.logs.end() ? nullptr : &*found;
}

LogRecord& put_log(Evidence& evidence, LogRecord record) {
    const auto place =
        std::partition_point(evidence.logs.begin(), evidence.logs.end(),
                             [&](const LogRecord& log) { return log.id < record.id; });
    if (place != evidence.logs.end() && place->id == record.id) {
        return *place = std::move(record);
    }
    return *evidence.logs.insert(place, std::move(record));
}

void decode_logs(Evidence& evidence) {
    // In order of id, so that IDENTIFY and each directory come before the logs that they size.
    for (const LogRecord& log : evidence.logs) {
        if (log.availability == Availability::present && log.basis == Basis::bytes) {
            if (log.id.is_nvme()) {
                evidence.protocol = Protocol::nvme;
                nvme::decode_log(log.id, log.bytes, evidence.nvme);
            } else {
                ata::decode_log(log.id, log.bytes, evidence.ata);
            }
        }
    }
}

DriveIdentity identity_of(const Evidence& evidence) {
    DriveIdentity drive{.protocol = evidence.protocol};
    if (evidence.ata.identify) {
        describe(*evidence.ata.identify, drive);
    }
    describe(evidence.nvme, drive);
    if (drive.serial && is_blanked_serial(*drive.serial)) {
        drive.serial.reset();
    }
    return drive;
}

bool is_blanked_serial(std::string_view serial) {
    const std::string text = lower_case(trim(serial));
    const bool one_character = text.find_first_not_of(text.substr(0, 1)) == std::string::npos;
    const auto holds = [&](std::initializer_list<std::string_view> marks) {
        return std::any_of(marks.begin(), marks.end(),
                           [&](std::string_view mark) { return contains(text, mark); });
    };
    return one_character || text == "n/a" || text == "none" || text == "unknown" ||
           holds({"**", "##", "??", "...", "---", "xxxx", "[", "<", "redacted", "removed", "hidden",
                  "masked", "censored", "deleted"});
}

std::string evidence_hash(const Evidence& evidence) {
    if (evidence.seal) {
        return evidence.seal->identity;
    }
    if (evidence.sources.size() == 1 && !evidence.sources.front().sha256.empty()) {
        return evidence.sources.front().sha256;
    }
    std::vector<std::string> lines;
    for (const SourceFile& source : evidence.sources) {
        lines.push_back(source.sha256 + "\n");
    }
    for (const LogRecord& log : evidence.logs) {
        if (!log.source) {
            for (const LogBytes::Extent& extent : log.bytes.extents()) {
                lines.push_back(sha256_hex(extent.bytes) + "\n");
            }
        }
    }
    std::sort(lines.begin(), lines.end());
    return sha256_hex(as_bytes(join(lines, "")));
}

std::string_view to_string(Protocol protocol) {
    return protocol == Protocol::ata ? "ata" : "nvme";
}

std::string_view to_string(Basis basis) {
    return basis == Basis::bytes ? "bytes" : "decoded";
}

std::string_view to_string(Availability availability) {
    switch (availability) {
        case Availability::present: return "present";
        case Availability::unsupported: return "unsupported";
        case Availability::unreadable: return "unreadable";
        case Availability::not_attempted: return "not_attempted";
    }
    return "";
}

std::string capturing_command(LogId log) {
    if (!log.has_ata_address()) {
        return "smartctl -r ataioctl,2 -x";
    }
    return fmt::format("smartctl -l {},0x{:02x},0-max",
                       log.space == LogId::Space::gpl ? "gplog" : "smartlog", log.address);
}

}  // namespace dw
