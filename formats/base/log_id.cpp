#include "formats/base/log_id.hpp"

#include <algorithm>
#include <array>

#include "formats/base/text.hpp"

namespace dw {
namespace {

struct SpaceName {
    LogId::Space space;
    std::string_view name;
    std::string_view title;  // empty for the spaces that have addresses
};

constexpr std::array<SpaceName, 9> space_names{{
    {LogId::Space::identify, "identify", "drive identity"},
    {LogId::Space::smart_data, "smart-data", "SMART attributes"},
    {LogId::Space::smart_thresholds, "smart-thresholds", "SMART thresholds"},
    {LogId::Space::dco_identify, "dco-identify", "factory configuration"},
    {LogId::Space::smart, "smart", ""},
    {LogId::Space::gpl, "gpl", ""},
    {LogId::Space::nvme_identify, "nvme-identify", "controller identity"},
    {LogId::Space::nvme_namespace, "nvme-namespace", "namespace identity"},
    {LogId::Space::nvme, "nvme", ""},
}};

const SpaceName& name_of(LogId::Space space) {
    return space_names.at(static_cast<std::size_t>(space));
}

std::string spelled(LogId id, char separator) {
    const SpaceName& space = name_of(id.space);
    std::string text(space.name);
    return space.title.empty() ? text + separator + to_hex({&id.address, 1}) : text;
}

std::optional<LogId> parse_spelled(std::string_view text, char separator) {
    for (const SpaceName& space : space_names) {
        if (!space.title.empty()) {
            if (text == space.name) {
                return LogId{space.space};
            }
        } else if (text.size() == space.name.size() + 3 && text.starts_with(space.name) &&
                   text[space.name.size()] == separator) {
            if (const auto address = parse_unsigned(text.substr(text.size() - 2), 16)) {
                return LogId{space.space, static_cast<std::uint8_t>(*address)};
            }
        }
    }
    return std::nullopt;
}

std::string_view ata_log_title(LogId id) {
    switch (id.address) {
        case 0x00: return id == LogId::gpl(0) ? "GP log directory" : "SMART log directory";
        case 0x01: return "summary error log";
        case 0x02: return "comprehensive error log";
        case 0x03: return "extended comprehensive error log";
        case 0x04: return "device statistics";
        case 0x06: return "self-test log";
        case 0x07: return "extended self-test log";
        case 0x09: return "selective self-test log";
        case 0x0c: return "pending defects log";
        case 0x10: return "queued command error log";
        case 0x11: return "link event counters";
        case 0x21: return "write stream error log";
        case 0x22: return "read stream error log";
        case 0x30: return "identity data log";
        case 0xa6: return "vendor log (FARM on Seagate drives)";
        case 0xe0: return "SCT status";
        case 0xe1: return "SCT data";
        default: break;
    }
    if (id.address >= 0x80 && id.address <= 0x9f) {
        return "host-writable log";
    }
    return id.address >= 0xa0 && id.address <= 0xdf ? "vendor log" : "other log";
}

std::string_view nvme_log_title(std::uint8_t address) {
    switch (address) {
        case 0x01: return "error information log";
        case 0x02: return "health log";
        case 0x03: return "firmware slot log";
        case 0x06: return "self-test log";
        case 0x0d: return "persistent event log";
        case 0x81: return "sanitize status log";
        default: return "other log";
    }
}

}  // namespace

std::string to_string(LogId id) {
    return spelled(id, ':');
}

std::optional<LogId> parse_log_id(std::string_view text) {
    return parse_spelled(lower_case(text), ':');
}

std::string file_name(LogId id) {
    return spelled(id, '-') + ".bin";
}

std::optional<LogId> log_of_file_name(std::string_view name) {
    const std::string lower = lower_case(name);
    if (!lower.ends_with(".bin")) {
        return std::nullopt;
    }
    return parse_spelled(std::string_view(lower).substr(0, lower.size() - 4), '-');
}

std::string_view title(LogId id) {
    if (const std::string_view fixed = name_of(id.space).title; !fixed.empty()) {
        return fixed;
    }
    return id.space == LogId::Space::nvme ? nvme_log_title(id.address) : ata_log_title(id);
}

}  // namespace dw
