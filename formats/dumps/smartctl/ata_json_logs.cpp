#include "formats/dumps/smartctl/ata_json_logs.hpp"

#include <algorithm>

#include "formats/ata/ring.hpp"
#include "formats/dumps/text/json_values.hpp"

namespace dw::dumps {
namespace {

void read_json_directory(JsonValue both, LogId id, std::string_view version, std::string_view pages,
                         AtaCapture& capture) {
    ata::Directory directory{.id = id};
    if (!Needed().read(both[version], directory.version).whole()) {
        return;
    }
    for (const JsonValue row : both["table"].items()) {
        const auto address = number_in<std::uint8_t>(row["address"]).value_or(0);
        if (const auto size = number_in<std::uint16_t>(row[pages]); size && address != 0) {
            directory.pages[address] = *size;
        }
    }
    capture.present(id, both.line());
    capture.records().directories.push_back(std::move(directory));
}

std::optional<ata::ErrorEntry> read_json_error(JsonValue row) {
    ata::ErrorEntry entry{.origin = origin_in(row),
                          .slot = number_in<std::uint16_t>(row["log_index"]),
                          .state = number_in<std::uint8_t>(row["device_state"]["value"])};
    const JsonValue result = row["completion_registers"];
    Needed needed;
    needed.read(row["lifetime_hours"], entry.hours)
        .read(result["error"], entry.error)
        .read(result["status"], entry.status)
        .read(result["count"], entry.count)
        .read(result["lba"], entry.lba)
        .read(result["device"], entry.device);
    const auto commands = row["previous_commands"].items();
    for (const JsonValue previous : commands) {
        ata::CommandSlot command{.origin = origin_in(previous)};
        const JsonValue registers = previous["registers"];
        needed.read(registers["command"], command.opcode)
            .read(registers["features"], command.features)
            .read(registers["count"], command.count)
            .read(registers["lba"], command.lba)
            .read(registers["device"], command.device)
            .read(registers["device_control"], command.control);
        if (const auto ms = number_in<std::uint32_t>(previous["powerup_milliseconds"])) {
            command.uptime = Uptime(*ms);
        }
        entry.commands.push_back(command);
    }
    std::reverse(entry.commands.begin(), entry.commands.end());
    return needed.whole() && commands.size() <= 5 ? std::optional(std::move(entry)) : std::nullopt;
}

ata::Ring json_ring(JsonValue log, LogId id) {
    ata::Ring ring{.version = number_in<std::uint16_t>(log["revision"])};
    ring.slots = ata::ring_slots(id, number_in<std::uint16_t>(log["sectors"]));
    return ring;
}

// Where smartctl stops at an invalid index, it writes the version and no count.
void read_json_errors(JsonValue json, LogId id, AtaCapture& capture) {
    if (!json.exists()) {
        return;
    }
    const bool summary = id.address == 0x01;
    ata::ErrorLog log{
        .id = id, .ring = json_ring(json, id), .count = number_in<std::uint16_t>(json["count"])};
    if (!log.count) {
        capture.give_up(id, json.line());
        return;
    }
    std::uint32_t shown = 0;
    for (const JsonValue row : json["table"].items()) {
        const auto number = row["error_number"].as_signed();
        const bool in_order = number && *number <= std::int64_t{*log.count} - shown && *number > -5;
        auto entry = read_json_error(row);
        const bool empty_slot = !summary && row.members().size() <= 2;
        if (!in_order || (!entry && !empty_slot)) {
            capture.unread(id, row.line());
            continue;
        }
        const auto age = static_cast<std::uint32_t>(*log.count - *number);
        if (const auto slot = number_in<std::uint16_t>(row["log_index"]); slot && age == 0) {
            log.ring.index = *slot + 1U;
        }
        shown = age + 1;
        if (entry) {
            entry->age = age;
            log.entries.push_back(std::move(*entry));
        }
    }
    if (!summary && shown < log.ring.slots) {
        log.slots_shown = shown;
    }
    std::reverse(log.entries.begin(), log.entries.end());
    capture.present(id, json.line());
    capture.records().error_logs.push_back(std::move(log));
}

void read_json_self_tests(JsonValue json, LogId id, AtaCapture& capture) {
    if (!json.exists()) {
        return;
    }
    if (!json["count"].exists() && !json["table"].exists()) {
        capture.give_up(id, json.line());
        return;
    }
    if (json["count"].as_unsigned() > json["table"].items().size()) {
        capture.unread(id, json.line());
    }
    ata::SelfTestLog log{.id = id, .ring = json_ring(json, id)};
    for (const JsonValue row : json["table"].items()) {
        ata::SelfTest test{.origin = origin_in(row)};
        Needed needed;
        needed.read(row["type"]["value"], test.type)
            .read(row["status"]["value"], test.status)
            .read(row["lifetime_hours"], test.hours);
        if (const auto lba = row["lba"].as_unsigned()) {
            test.lba = Lba{*lba};
        }
        if (needed.whole()) {
            log.entries.push_back(test);
        } else {
            capture.unread(id, row.line());
        }
    }
    std::reverse(log.entries.begin(), log.entries.end());
    capture.present(id, json.line());
    capture.records().self_test_logs.push_back(std::move(log));
}

}  // namespace

void read_json_logs(JsonValue root, AtaCapture& capture) {
    const JsonValue directory = root["ata_log_directory"];
    read_json_directory(directory, LogId::smart(0), "smart_dir_version", "smart_sectors", capture);
    read_json_directory(directory, LogId::gpl(0), "gp_dir_version", "gp_sectors", capture);
    read_json_errors(root["ata_smart_error_log"]["summary"], LogId::smart(0x01), capture);
    read_json_errors(root["ata_smart_error_log"]["extended"], LogId::gpl(0x03), capture);
    const JsonValue tests = root["ata_smart_self_test_log"];
    read_json_self_tests(tests["standard"], LogId::smart(0x06), capture);
    read_json_self_tests(tests["extended"], LogId::gpl(0x07), capture);
}

}  // namespace dw::dumps
