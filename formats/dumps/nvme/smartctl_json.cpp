// What `smartctl --json` writes for an NVMe drive. The tables of errors and self-tests are in it
// from version 7.4 on.

#include <algorithm>

#include "formats/dumps/nvme/json_fields.hpp"
#include "formats/dumps/smartctl/run.hpp"

namespace dw::dumps {
namespace {

void read_smartctl_controller(JsonValue root, NvmeCapture& capture) {
    if (!root["nvme_pci_vendor"].exists() && !root["model_name"].exists()) {
        return;
    }
    const std::uint32_t line = std::max(root["model_name"].line(), root.line());
    capture.present(LogId::nvme_identify(), line);
    capture.records().controller = {
        .origin = {.line = line},
        .model = text_in(root["model_name"]),
        .serial = text_in(root["serial_number"]),
        .firmware = text_in(root["firmware_version"]),
        .version = json_field<std::uint32_t>(root["nvme_version"]),
        .admin_commands = json_field<std::uint16_t>(root["nvme_optional_admin_commands"]),
        .log_attributes = json_field<std::uint8_t>(root["nvme_log_page_attributes"]),
        .total_capacity = json_capacity(root["nvme_total_capacity"]),
        .unallocated_capacity = json_capacity(root["nvme_unallocated_capacity"]),
        .namespaces = json_field<std::uint32_t>(root["nvme_number_of_namespaces"]),
    };
    if (const auto spaces = root["nvme_namespaces"].items(); !spaces.empty()) {
        const JsonValue space = spaces.front();
        capture.present(LogId::nvme_namespace(), space.line());
        capture.records().first_namespace = {
            .origin = {.line = space.line()},
            .size = json_capacity(space["size"]["bytes"]),
            .sector_size = json_field<std::uint32_t>(space["formatted_lba_size"]),
        };
    }
}

void read_smartctl_health(JsonValue log, NvmeCapture& capture) {
    nvme::Health health{
        .origin = {.line = log.line()},
        .warnings = json_field<std::uint8_t>(log["critical_warning"]),
        .spare = json_field<std::uint8_t>(log["available_spare"]),
        .spare_threshold = json_field<std::uint8_t>(log["available_spare_threshold"]),
        .life_used = json_field<std::uint8_t>(log["percentage_used"]),
    };
    if (const auto degrees = log["temperature"].as_signed(); degrees >= -273 && degrees < 65'536) {
        health.temperature = static_cast<int>(degrees.value_or(0));
    }
    if (!read_health_counters(log, &HealthCounter::smartctl_json, health)) {
        capture.unread(nvme::health_log_id, log.line());
    }
    capture.present(nvme::health_log_id, log.line());
    capture.records().health = health;
}

std::optional<nvme::ErrorEntry> smartctl_error_entry(JsonValue row, std::uint32_t slot) {
    const auto number = json_field<std::uint64_t>(row["error_count"]);
    const auto status = json_field<std::uint16_t>(row["status_field"]);
    if (!number || (!status && row["status_field"].exists())) {
        return std::nullopt;
    }
    const unsigned phase = row["phase_tag"].as_bool().value_or(false) ? 1 : 0;
    return nvme::ErrorEntry{
        .origin = {.line = row.line()},
        .slot = slot,
        .number = *number,
        .queue = json_field_if_set<std::uint16_t>(row["submission_queue_id"]),
        .command_id = json_field_if_set<std::uint16_t>(row["command_id"]),
        .status = static_cast<std::uint16_t>(status ? *status * 2U + phase : 0xffff),
        .parameter = json_field_if_set<std::uint16_t>(row["parm_error_location"]),
        .lba = json_lba(row["lba"]),
        .namespace_id = json_field_if_set<std::uint32_t>(row["nsid"]),
    };
}

std::optional<nvme::SelfTest> smartctl_self_test(JsonValue row, std::uint32_t /*slot*/) {
    const auto type = json_field<std::uint8_t>(row["self_test_code"]);
    const auto result = json_field<std::uint8_t>(row["self_test_result"]);
    const auto hours = json_field<std::uint64_t>(row["power_on_hours"]);
    if (!type || !result || !hours) {
        return std::nullopt;
    }
    return nvme::SelfTest{
        .origin = {.line = row.line()},
        .type = *type,
        .result = *result,
        .hours = *hours,
        .segment = json_field<std::uint8_t>(row["segment"]),
        .namespace_id = json_field_if_set<std::uint32_t>(row["nsid"]),
        .lba = json_lba(row["lba"]),
        .status_type = json_field<std::uint8_t>(row["status_code_type"]),
        .status_code = json_field<std::uint8_t>(row["status_code"]),
    };
}

// An empty log has no table, and an unused slot is null. `header` is a member that smartctl
// always writes, so that an object of another shape does not pass for an empty log.
template <typename Log, typename ReadRow>
void read_smartctl_table(JsonValue object, std::string_view header, LogId id, Log log,
                         ReadRow read_row, NvmeCapture& capture) {
    const JsonValue table = object["table"];
    bool understood = table.exists() ? table.is_array() : object[header].exists();
    std::uint32_t slot = 0;
    for (const JsonValue row : table.items()) {
        if (const auto entry = read_row(row, slot++)) {
            log.entries.push_back(*entry);
        } else {
            understood = understood && !row.exists();
        }
    }
    if (!understood) {
        capture.unread(id, object.line());
    }
    if (understood || !log.entries.empty()) {
        capture.keep(std::move(log), object.line());
    } else {
        capture.give_up(id, object.line());
    }
}

Part read_smartctl_nvme_document(JsonValue root) {
    NvmeCapture capture(part_of(root));
    for (const JsonValue message : root["smartctl"]["messages"].items()) {
        capture.read_smartctl_message(text_in(message["string"]), message.line());
    }
    read_smartctl_controller(root, capture);
    if (const JsonValue health = root["nvme_smart_health_information_log"]; health.is_object()) {
        read_smartctl_health(health, capture);
    }
    if (const JsonValue errors = root["nvme_error_information_log"]; errors.exists()) {
        const nvme::ErrorLog log{.origin = {.line = errors.line()},
                                 .slots_read = json_field<std::uint16_t>(errors["read"]),
                                 .slots = json_field<std::uint16_t>(errors["size"])};
        read_smartctl_table(errors, "read", nvme::error_log_id, log, smartctl_error_entry, capture);
    }
    if (const JsonValue tests = root["nvme_self_test_log"]; tests.exists()) {
        constexpr std::string_view running = "current_self_test_operation";
        const nvme::SelfTestLog log{
            .origin = {.line = tests.line()},
            .running = json_field<std::uint8_t>(tests[running]).value_or(0),
            .percent_done =
                json_field<std::uint8_t>(tests["current_self_test_completion_percent"]).value_or(0),
        };
        read_smartctl_table(tests, running, nvme::self_test_log_id, log, smartctl_self_test,
                            capture);
    }
    if (capture.holds(nvme::health_log_id) &&
        find_log(capture.evidence(), nvme::error_log_id) == nullptr) {
        capture.absent(nvme::error_log_id, Availability::not_attempted,
                       "The dump does not hold this log. Before version 7.4, smartctl leaves it "
                       "out of its JSON; \"smartctl --json=o -x\" would have captured it.",
                       root.line());
    }
    return std::move(capture).take();
}

}  // namespace

std::vector<Part> read_smartctl_nvme_json(const Input& input) {
    std::vector<Part> parts;
    for (const JsonValue root : input.json) {
        const bool of_nvme = root["device"]["protocol"].as_string() == "NVMe" ||
                             root["nvme_smart_health_information_log"].exists();
        if (of_nvme && is_smartctl_json(root)) {
            if (Part part = read_smartctl_nvme_document(root); !part.evidence.logs.empty()) {
                add_part(parts, std::move(part), input);
            }
        }
    }
    return parts;
}

}  // namespace dw::dumps
