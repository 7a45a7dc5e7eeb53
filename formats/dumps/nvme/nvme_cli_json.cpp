// What nvme-cli writes with `-o json`: one document for each command, which never names itself.

#include <fmt/core.h>

#include <algorithm>

#include "formats/dumps/nvme/json_fields.hpp"
#include "formats/dumps/nvme/nvme_cli_events.hpp"
#include "formats/nvme/firmware_log.hpp"
#include "formats/nvme/identify.hpp"
#include "formats/nvme/self_test_log.hpp"

namespace dw::dumps {
namespace {

void read_cli_controller(JsonValue root, NvmeCapture& capture) {
    nvme::Controller controller{
        .origin = {.line = root.line()},
        .model = text_in(root["mn"]),
        .serial = text_in(root["sn"]),
        .firmware = text_in(root["fr"]),
        .version = json_field<std::uint32_t>(root["ver"]),
        .admin_commands = json_field<std::uint16_t>(root["oacs"]),
        .log_attributes = json_field<std::uint8_t>(root["lpa"]),
        .total_capacity = json_capacity(root["tnvmcap"]),
        .unallocated_capacity = json_capacity(root["unvmcap"]),
        .sanitize_kinds = json_field<std::uint32_t>(root["sanicap"]),
        .namespaces = json_field<std::uint32_t>(root["nn"]),
    };
    if (const auto last_slot = json_field<std::uint8_t>(root["elpe"])) {
        controller.error_slots = *last_slot + 1U;
    }
    capture.present(LogId::nvme_identify(), root.line());
    capture.records().controller = std::move(controller);
}

void read_cli_namespace(JsonValue root, NvmeCapture& capture) {
    const auto formats = root["lbafs"].items();
    const std::size_t used =
        nvme::format_in_use(json_field<std::uint8_t>(root["flbas"]).value_or(0));
    const JsonValue format = used < formats.size() ? formats[used] : JsonValue{};
    capture.present(LogId::nvme_namespace(), root.line());
    if (const auto sectors = json_capacity(root["nsze"])) {
        capture.records().first_namespace = nvme::namespace_of(
            {.line = root.line()}, *sectors, json_field<std::uint8_t>(format["ds"]).value_or(0));
    }
}

void read_cli_health(JsonValue root, NvmeCapture& capture) {
    if (!read_nvme_cli_health(root, capture.records().health.emplace())) {
        capture.unread(nvme::health_log_id, root.line());
    }
    capture.present(nvme::health_log_id, root.line());
}

// Versions that give the phase tag a member of its own shift it out of the status.
std::optional<std::uint16_t> cli_error_status(JsonValue row) {
    const auto status = json_field<std::uint16_t>(row["status_field"]);
    const auto phase = json_field<std::uint8_t>(row["phase_tag"]);
    return status && phase ? fit<std::uint16_t>(*status * 2U + (*phase & 1U)) : status;
}

// Every slot is printed, so a table without one readable row is not an empty log.
template <typename Log>
void keep_cli_table(Log log, LogId id, bool any_row_read, JsonValue root, NvmeCapture& capture) {
    if (any_row_read) {
        capture.keep(std::move(log), root.line());
    } else {
        capture.give_up(id, root.line());
    }
}

void read_cli_errors(JsonValue root, NvmeCapture& capture) {
    nvme::ErrorLog log{.origin = {.line = root.line()}};
    std::uint32_t slot = 0;
    std::uint32_t unread = 0;
    for (const JsonValue row : root["errors"].items()) {
        const auto number = json_field<std::uint64_t>(row["error_count"]);
        const auto status = cli_error_status(row);
        if (!number || !status) {
            capture.unread(nvme::error_log_id, row.line());
            ++unread;
        } else if (*number != 0) {
            log.entries.push_back({
                .origin = {.line = row.line()},
                .slot = slot,
                .number = *number,
                .queue = json_field_if_set<std::uint16_t>(row["sqid"]),
                .command_id = json_field_if_set<std::uint16_t>(row["cmdid"]),
                .status = *status,
                .parameter = json_field_if_set<std::uint16_t>(row["parm_error_location"]),
                .lba = json_lba(row["lba"]),
                .namespace_id = json_field_if_set<std::uint32_t>(row["nsid"]),
            });
        }
        ++slot;
    }
    log.slots_read = slot;
    const bool readable = unread == 0 ? slot != 0 : !log.entries.empty();
    keep_cli_table(std::move(log), nvme::error_log_id, readable, root, capture);
}

void read_cli_self_tests(JsonValue root, NvmeCapture& capture) {
    const auto byte = [](JsonValue value) { return json_field<std::uint8_t>(value); };
    nvme::SelfTestLog log{
        .origin = {.line = root.line()},
        .running = byte(root["Current Device Self-Test Operation"]).value_or(0),
        .percent_done = byte(root["Current Device Self-Test Completion"]).value_or(0),
    };
    const auto rows = root["List of Valid Reports"].items();
    bool understood = !rows.empty();
    for (const JsonValue row : rows) {
        const auto result = byte(row["Self test result"]);
        const auto type = byte(row["Self test code"]);
        const auto hours = json_field<std::uint64_t>(row["Power on hours"]);
        if (result == nvme::self_test_unused || (result == 0 && type == 0 && hours == 0U)) {
            continue;
        }
        if (!result || !type || !hours) {
            capture.unread(nvme::self_test_log_id, row.line());
            understood = false;
            continue;
        }
        log.entries.push_back({
            .origin = {.line = row.line()},
            .type = *type,
            .result = *result,
            .hours = *hours,
            .segment = *result == 7 ? byte(row["Segment number"]) : std::nullopt,
            .namespace_id = json_field_if_set<std::uint32_t>(row["Namespace Identifier"]),
            .lba = json_lba(row["Failing LBA"]),
            .status_type = byte(row["Status Code Type"]),
            .status_code = byte(row["Status Code"]),
        });
    }
    const bool readable = understood || !log.entries.empty();
    keep_cli_table(std::move(log), nvme::self_test_log_id, readable, root, capture);
}

void read_cli_firmware(JsonValue root, NvmeCapture& capture) {
    nvme::FirmwareLog log = nvme::firmware_log_of(
        {.line = root.line()},
        json_field<std::uint8_t>(root["Active Firmware Slot (afi)"]).value_or(0));
    for (std::uint8_t slot = 1; slot <= nvme::firmware_slots; ++slot) {
        const JsonValue value = root[fmt::format("Firmware Rev Slot {}", slot)];
        if (std::string revision = nvme_cli_revision(value); !revision.empty()) {
            log.slots.push_back({{.line = value.line()}, slot, std::move(revision)});
        }
    }
    capture.present(nvme::firmware_log_id, root.line());
    capture.records().firmware = std::move(log);
}

void read_cli_sanitize(JsonValue root, NvmeCapture& capture) {
    const JsonValue status = root["sstat"];
    Scanner words(status["status"].as_string().value_or(""));  // "(1) Most Recent Sanitize ..."
    const auto outcome = words.take("(") ? words.decimal() : std::nullopt;
    const auto command = json_field<std::uint32_t>(root["cdw10_info"]);
    if (!outcome || *outcome > 7 || !command) {
        capture.unread(nvme::sanitize_log_id, root.line());
        capture.give_up(nvme::sanitize_log_id, root.line());
        return;
    }
    const std::uint64_t passes = status["no_cmplted_passes"].as_unsigned().value_or(0) & 0x1fU;
    const std::uint64_t untouched = status["global_erased"].as_unsigned().value_or(0) & 1U;
    capture.present(nvme::sanitize_log_id, root.line());
    capture.records().sanitize = {
        .origin = {.line = status.line()},
        .status = static_cast<std::uint16_t>(*outcome | passes << 3 | untouched << 8),
        .command = *command,
    };
}

struct CliDocument {
    LogId log;
    std::string_view member;  // that only this document has
    void (*read)(JsonValue, NvmeCapture&);
};

constexpr auto cli_documents = std::to_array<CliDocument>({
    {LogId::nvme_identify(), "elpe", read_cli_controller},
    {LogId::nvme_namespace(), "nlbaf", read_cli_namespace},
    {nvme::error_log_id, "errors", read_cli_errors},
    {nvme::health_log_id, "num_err_log_entries", read_cli_health},
    {nvme::firmware_log_id, "Active Firmware Slot (afi)", read_cli_firmware},
    {nvme::self_test_log_id, "List of Valid Reports", read_cli_self_tests},
    {nvme::event_log_id, "list_of_event_entries", read_nvme_cli_events},
    {nvme::sanitize_log_id, "sprog", read_cli_sanitize},
});

const CliDocument* cli_document_of(JsonValue root) {
    const auto* const found =
        std::find_if(cli_documents.begin(), cli_documents.end(),
                     [=](const CliDocument& document) { return root[document.member].exists(); });
    if (found == cli_documents.end()) {
        return nullptr;
    }
    if (found->log == nvme::error_log_id) {  // many a program writes "errors"
        const auto rows = root["errors"].items();
        return !rows.empty() && rows.front()["sqid"].exists() ? found : nullptr;
    }
    return found;
}

// The firmware and sanitize logs stand under the name of the device.
JsonValue without_device_name(JsonValue root) {
    const auto members = root.members();
    return members.size() == 1 && members.front().second.is_object() ? members.front().second
                                                                     : root;
}

}  // namespace

std::vector<Part> read_nvme_cli_json(const Input& input) {
    std::vector<Part> parts;
    for (const JsonValue item : input.json) {
        const JsonValue root = without_device_name(item);
        if (const CliDocument* document = cli_document_of(root)) {
            NvmeCapture capture(Part{.tool = "nvme-cli", .line = item.line()});
            document->read(root, capture);
            add_part(parts, std::move(capture).take(), input);
        }
    }
    return parts;
}

}  // namespace dw::dumps
