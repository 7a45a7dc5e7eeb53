// `smartctl --json` for an ATA drive. It gives registers as numbers, but not the drive's state at
// an error, and few of the reasons for a missing log.

#include <algorithm>

#include "formats/dumps/smartctl/ata_json_logs.hpp"
#include "formats/dumps/smartctl/raw_value.hpp"
#include "formats/dumps/smartctl/rows.hpp"
#include "formats/dumps/smartctl/run.hpp"
#include "formats/dumps/text/json_values.hpp"

namespace dw::dumps {
namespace {

void read_json_identity(JsonValue root, AtaCapture& capture) {
    if (!root["model_name"].exists()) {
        return;
    }
    ata::Identify drive{
        .origin = origin_in(root["model_name"]),
        .model = text_in(root["model_name"]),
        .serial = text_in(root["serial_number"]),
        .firmware = text_in(root["firmware_version"]),
        .sectors = root["user_capacity"]["blocks"].as_unsigned(),
        .logical_sector_size = number_in<std::uint32_t>(root["logical_block_size"]).value_or(512),
        .rotation = number_in<std::uint16_t>(root["rotation_rate"]),
        .smart_supported = root["smart_support"]["available"].as_bool(),
        .smart_enabled = root["smart_support"]["enabled"].as_bool(),
    };
    if (drive.rotation == 0) {
        drive.rotation = 1;
    }
    std::uint8_t authority = 0;
    std::uint32_t maker = 0;
    std::uint64_t unit = 0;
    const JsonValue wwn = root["wwn"];
    if (Needed()
            .read(wwn["naa"], authority)
            .read(wwn["oui"], maker)
            .read(wwn["id"], unit)
            .whole()) {
        drive.wwn = world_wide_name(authority, maker, unit);
    }
    if (const auto security = root["ata_security"]["string"].as_string()) {
        drive.security = security_named(*security);
    }
    capture.present(LogId::identify(), root["model_name"].line());
    capture.records().identify = std::move(drive);
}

void read_json_attributes(JsonValue root, AtaCapture& capture) {
    ata::Records& records = capture.records();
    records.smart_healthy = root["smart_status"]["passed"].as_bool();
    const JsonValue general = root["ata_smart_data"];
    const JsonValue table = root["ata_smart_attributes"]["table"];
    if (!general.exists() && !table.exists()) {
        return;
    }
    capture.present(LogId::smart_data(), general.exists() ? general.line() : table.line());
    ata::SmartData& data = records.smart_data.emplace();
    data.error_logging = general["capabilities"]["error_logging_supported"].as_bool();
    for (const JsonValue row : table.items()) {
        ata::Attribute attribute{
            .origin = origin_in(row),
            .flags = number_in<std::uint16_t>(row["flags"]["value"]).value_or(0),
            .current = number_in<std::uint8_t>(row["value"]),
            .worst = number_in<std::uint8_t>(row["worst"]),
            .tool_name = text_in(row["name"])};
        if (!Needed().read(row["id"], attribute.id).whole()) {
            capture.unread(LogId::smart_data(), row.line());
            continue;
        }
        read_raw_value(text_in(row["raw"]["string"]), attribute);
        // The number has all 48 bits, but above a time they hold another counter.
        if (const auto raw = row["raw"]["value"].as_unsigned();
            raw && *raw >> 48U == 0 && !attribute.tool_unit) {
            attribute.raw = raw;
        }
        if (const auto threshold = number_in<std::uint8_t>(row["thresh"])) {
            capture.present(LogId::smart_thresholds(), row.line());
            records.thresholds[attribute.id] = *threshold;
        }
        data.attributes.push_back(std::move(attribute));
    }
}

void read_json_state(JsonValue root, AtaCapture& capture) {
    ata::Records& records = capture.records();
    if (const JsonValue json = root["ata_smart_selective_self_test_log"]; json.exists()) {
        capture.present(LogId::smart(0x09), json.line());
        ata::SelectiveLog& log = records.selective.emplace();
        log.version = number_in<std::uint16_t>(json["revision"]);
        log.flags = number_in<std::uint16_t>(json["flags"]["value"]).value_or(0);
        for (const JsonValue row : json["table"].items()) {
            const Lba first{row["lba_min"].as_unsigned().value_or(0)};
            const Lba last{row["lba_max"].as_unsigned().value_or(0)};
            if (first.value != 0 || last.value != 0) {
                log.spans.push_back({origin_in(row), first, last});
            }
        }
    }
    if (const JsonValue json = root["ata_sct_status"]; json.exists()) {
        capture.present(LogId::smart(0xe0), json.line());
        records.sct_status = {
            .id = LogId::smart(0xe0),
            .origin = origin_in(json),
            .format = number_in<std::uint16_t>(json["format_version"]).value_or(0),
            .state = number_in<std::uint8_t>(json["device_state"]["value"]),
            .temperature = sct_temperature(json["temperature"]["current"].as_signed()),
            .lifetime_min = sct_temperature(json["temperature"]["lifetime_min"].as_signed()),
            .lifetime_max = sct_temperature(json["temperature"]["lifetime_max"].as_signed()),
        };
    }
    if (const JsonValue json = root["seagate_farm_log"]["page_1_drive_information"];
        json.exists()) {
        capture.present(LogId::gpl(0xa6), json.line());
        records.farm = {.origin = origin_in(json["poh"]),
                        .serial = text_in(json["serial_number"]),
                        .power_cycles = json["power_cycle_count"].as_unsigned()};
        if (const auto hours = number_in<std::uint32_t>(json["poh"])) {
            records.farm->power_on_hours = PowerOnHours(*hours);
        }
    }
}

void read_json_counters(JsonValue root, AtaCapture& capture) {
    ata::Records& records = capture.records();
    if (const JsonValue pages = root["ata_device_statistics"]["pages"]; pages.exists()) {
        // smartctl falls back on the SMART command only where there is no GP directory.
        const bool smart = capture.holds(LogId::smart(0x00)) && !capture.holds(LogId::gpl(0x00));
        ata::Statistics& statistics = records.statistics.emplace();
        statistics.id = smart ? LogId::smart(0x04) : LogId::gpl(0x04);
        capture.present(statistics.id, pages.line());
        for (const JsonValue page : pages.items()) {
            const auto number = number_in<std::uint8_t>(page["number"]);
            for (const JsonValue row : page["table"].items()) {
                const auto offset = number_in<std::uint16_t>(row["offset"]);
                const auto value = row["value"].as_signed();
                if (value && number && offset && row["flags"]["normalized"].as_bool() != true) {
                    statistics.values.push_back({origin_in(row), *number, *offset, *value});
                }
            }
        }
    }
    const JsonValue defects = root["ata_pending_defects_log"];
    if (const auto count = number_in<std::uint32_t>(defects["count"])) {
        capture.present(LogId::gpl(0x0c), defects.line());
        records.pending_defects = {.count = *count};
        for (const JsonValue row : defects["table"].items()) {
            ata::PendingDefect defect{.origin = origin_in(row)};
            if (const auto hours = number_in<std::uint32_t>(row["power_on_hours"])) {
                defect.hours = PowerOnHours(*hours);
            }
            if (Needed().read(row["lba"], defect.lba.value).whole()) {
                records.pending_defects->entries.push_back(defect);
            } else {
                capture.unread(LogId::gpl(0x0c), row.line());
            }
        }
    }
    for (const JsonValue row : root["sata_phy_event_counters"]["table"].items()) {
        ata::PhyCounter counter{.origin = origin_in(row),
                                .saturated = row["overflow"].as_bool().value_or(false)};
        if (Needed().read(row["id"], counter.id).read(row["value"], counter.value).whole()) {
            capture.present(LogId::gpl(0x11), row.line());
            records.phy_counters.push_back(counter);
        } else {
            capture.unread(LogId::gpl(0x11), row.line());
        }
    }
}

bool is_ata_json(JsonValue root) {
    const auto protocol = root["device"]["protocol"].as_string();
    const auto members = root.members();
    return protocol ? protocol == "ATA"
                    : std::any_of(members.begin(), members.end(), [](const auto& member) {
                          return member.first.starts_with("ata_");
                      });
}

}  // namespace

std::vector<Part> read_smartctl_json(const Input& input) {
    std::vector<Part> parts;
    for (const JsonValue root : input.json) {
        if (!is_ata_json(root)) {
            continue;
        }
        AtaCapture capture(part_of(root));
        read_json_identity(root, capture);
        read_json_attributes(root, capture);
        read_json_logs(root, capture);
        read_json_state(root, capture);
        read_json_counters(root, capture);
        for (const JsonValue message : root["smartctl"]["messages"].items()) {
            capture.read_message(text_in(message["string"]), message.line());
        }
        for (const JsonValue line : root["smartctl"]["output"].items()) {
            capture.read_doubt_of_health(text_in(line));
        }
        if (auto part = std::move(capture).finish()) {
            add_part(parts, std::move(*part), input);
        }
    }
    return parts;
}

}  // namespace dw::dumps
