#include "formats/dumps/nvme/nvme_cli_events.hpp"

#include "formats/base/text.hpp"
#include "formats/dumps/nvme/json_fields.hpp"

namespace dw::dumps {
namespace {

Bytes little_endian(std::uint64_t value) {
    Bytes bytes;
    for (unsigned shift = 0; shift < 64; shift += 8) {
        bytes.push_back(static_cast<std::uint8_t>(value >> shift));
    }
    return bytes;
}

// The members of one event. A missing one reads as 0, and makes the whole event unread.
class EventMembers {
public:
    explicit EventMembers(JsonValue event) : event_(event) {}

    template <typename Field>
    Field number(std::string_view name) {
        const auto value = json_field<Field>(event_[name]);
        whole_ = whole_ && value;
        return value.value_or(0);
    }

    // nvme-cli prints all eight bytes as one number, the flags included.
    nvme::Timestamp timestamp(std::string_view name) {
        const Bytes bytes = little_endian(number<std::uint64_t>(name));
        return nvme::timestamp_at(ByteView(bytes), 0);
    }

    nvme::PersistentEvent::Detail detail(std::uint8_t type);
    [[nodiscard]] bool whole() const { return whole_; }

private:
    JsonValue event_;
    bool whole_ = true;
};

nvme::PersistentEvent::Detail EventMembers::detail(std::uint8_t type) {
    using Event = nvme::PersistentEvent;
    using u8 = std::uint8_t;
    using u16 = std::uint16_t;
    using u32 = std::uint32_t;
    using u64 = std::uint64_t;
    switch (type) {
        case 0x01: {
            nvme::Health health;
            whole_ = read_nvme_cli_health(event_, health) && whole_;
            return health;
        }
        case 0x02:
            return Event::FirmwareCommit{nvme_cli_revision(event_["old_fw_rev"]),
                                         nvme_cli_revision(event_["new_fw_rev"]),
                                         number<u8>("fw_commit_action"),
                                         number<u8>("fw_slot"),
                                         number<u8>("sct_fw"),
                                         number<u8>("sc_fw")};
        case 0x03: return Event::ClockChange{timestamp("prev_ts")};
        case 0x04:
            return Event::PowerOn{nvme_cli_revision(event_["fw_rev"]),
                                  json_field<u32>(event_["ctrl_power_cycle"]),
                                  json_field<u64>(event_["power_on_ml_secs"])};
        case 0x05: return Event::HardwareError{number<u16>("nss_hw_err_code")};
        case 0x06:
            return Event::NamespaceChange{number<u32>("nsmgt_cdw10"), number<u64>("nsze"),
                                          number<u32>("nsid")};
        case 0x07:
            return Event::FormatStart{number<u32>("nsid"), number<u8>("fna"),
                                      number<u32>("format_nvm_cdw10")};
        case 0x08: return Event::FormatEnd{number<u32>("nsid"), number<u8>("format_nvm_status")};
        case 0x09: return Event::SanitizeStart{number<u32>("sani_cdw10")};
        case 0x0a: return Event::SanitizeEnd{number<u16>("sani_status")};
        default: return {};
    }
}

// "Format NVM Start Event(0x7)"; a plain number in early versions.
std::optional<std::uint8_t> event_type_in(JsonValue value) {
    Scanner scan(value.as_string().value_or(""));
    return scan.skip_past("(0x") ? fit<std::uint8_t>(scan.hex()) : json_field<std::uint8_t>(value);
}

}  // namespace

bool read_nvme_cli_health(JsonValue log, nvme::Health& health) {
    health = {
        .origin = {.line = log.line()},
        .warnings = json_field<std::uint8_t>(log["critical_warning"]),
        .temperature = nvme::celsius(json_field<std::uint16_t>(log["temperature"]).value_or(0)),
        .spare = json_field<std::uint8_t>(log["avail_spare"]),
        .spare_threshold = json_field<std::uint8_t>(log["spare_thresh"]),
        .life_used = json_field<std::uint8_t>(log["percent_used"]),
    };
    return read_health_counters(log, &HealthCounter::nvme_cli, health);
}

std::string nvme_cli_revision(JsonValue value) {
    const auto number =
        value.as_string() ? Scanner(value.as_string().value_or("")).decimal() : value.as_unsigned();
    return std::string(trim(as_text(little_endian(number.value_or(0)))));
}

void read_nvme_cli_events(JsonValue root, NvmeCapture& capture) {
    EventMembers header(root);
    nvme::EventLog log{
        .origin = {.line = root.line()},
        .identifier = header.number<std::uint8_t>("log_id"),
        .revision = header.number<std::uint8_t>("log_revision"),
        .stated_events = header.number<std::uint32_t>("total_num_of_events"),
        .stated_length = header.number<std::uint64_t>("total_log_len"),
        .time = header.timestamp("timestamp"),
        .power_on_hours =
            json_count(root["power_on_hours"]).value_or(nvme::Count{.oversized = true}),
        .power_cycles = header.number<std::uint64_t>("power_cycle_count"),
        .serial = text_in(root["sn"]),
        .model = text_in(root["mn"]),
    };
    // The "bitmap_" members are left alone: nvme-cli 2.3 lists types that the drive does not.
    for (const JsonValue item : root["list_of_event_entries"].items()) {
        const auto type = event_type_in(item["event_type"]);
        EventMembers members(item);
        nvme::PersistentEvent event{
            .origin = {.line = item.line()},
            .type = type.value_or(0),
            .time = members.timestamp("event_time_stamp"),
            .detail = members.detail(type.value_or(0)),
        };
        // It also steps over a vendor's bytes twice, so nothing from there on is the drive's.
        const bool misread = members.number<std::uint16_t>("vu_info_len") != 0;
        if (!type || !members.whole() || misread) {
            capture.unread(nvme::event_log_id, item.line());
            event.detail = {};
        }
        log.events.push_back(std::move(event));
        if (misread) {
            break;
        }
    }
    if (!header.whole()) {
        capture.unread(nvme::event_log_id, root.line());
    }
    capture.present(nvme::event_log_id, root.line());
    capture.records().events = std::move(log);
}

}  // namespace dw::dumps
