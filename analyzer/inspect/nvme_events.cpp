// The layout of the persistent event log. The decoder says where each event lies.

#include <fmt/core.h>

#include "analyzer/inspect/nvme_layouts.hpp"
#include "formats/nvme/event_log.hpp"
#include "formats/nvme/fields.hpp"
#include "formats/nvme/names.hpp"

namespace dw {
namespace {

std::string show_nvme_timestamp(ByteView field) {
    return nvme::to_string(nvme::timestamp_at(field, 0));
}

std::string with_meaning(ByteView field, std::string_view meaning) {
    return fmt::format("{}: {}", show_hex(field), meaning.empty() ? "undefined" : meaning);
}

std::string show_event_type(ByteView field) {
    return with_meaning(field, nvme::event_type_name(field.u8(0)));
}

std::string show_commit_action(ByteView field) {
    return with_meaning(field, nvme::commit_action_name(field.u8(0)));
}

std::string show_hardware_error(ByteView field) {
    return with_meaning(field, nvme::hardware_error_name(field.u16(0)));
}

std::string show_format_command(ByteView field) {
    return with_meaning(field, nvme::format_erase_name(field.u32(0)));
}

std::string show_format_result(ByteView field) {
    return with_meaning(field, nvme::format_result_name(field.u8(0)));
}

void add_event_data(Annotator& log, std::uint8_t type, ByteView data, const std::string& section) {
    const std::size_t base = data.origin().offset.value_or(0);
    const auto add = [&](std::initializer_list<FieldLayout> rows) { log.add(base, section, rows); };
    switch (type) {
        case 0x01: add_nvme_health(log, base, section); break;
        case 0x02:
            add({{0, 8, "old firmware", show_text},
                 {8, 8, "new firmware", show_text},
                 {16, 1, "action", show_commit_action},
                 {17, 1, "slot"},
                 {18, 1, "status type"},
                 {19, 1, "status code", show_hex}});
            break;
        case 0x03:
            add({{0, 8, "previous timestamp", show_nvme_timestamp}, {8, 8, "ms since reset"}});
            break;
        case 0x04:
            add({{0, 8, "firmware", show_text}});
            if (data.size() >= 8 + 36) {
                add({{8, 2, "controller"},
                     {24, 4, "power cycle"},
                     {28, 8, "power-on ms"},
                     {36, 8, "controller's timestamp", show_nvme_timestamp}});
            }
            break;
        case 0x05: add({{0, 2, "error", show_hardware_error}}); break;
        case 0x06:
            add({{0, 4, "0 create, 1 delete"},
                 {8, 8, "size, sectors"},
                 {24, 8, "capacity, sectors"},
                 {44, 4, "namespace"}});
            break;
        case 0x07:
            add({{0, 4, "namespace", show_hex},
                 {4, 1, "format attributes", show_hex},
                 {8, 4, "command", show_format_command}});
            break;
        case 0x08:
            add({{0, 4, "namespace", show_hex},
                 {4, 1, "least left to do, %"},
                 {5, 1, "result", show_format_result}});
            break;
        case 0x09:
            add({{0, 4, "kinds of sanitize", show_hex}, {4, 4, "command", show_sanitize_command}});
            break;
        case 0x0a:
            add({{0, 2, "progress, of 65,536"}, {2, 2, "status", show_sanitize_status}});
            break;
        default: break;
    }
}

void add_event_header(Annotator& log, std::size_t base, std::string_view section) {
    log.add(base, section,
            {
                {0, 1, "type", show_event_type},
                {1, 1, "revision"},
                {2, 1, "header length, minus 3"},
                {4, 2, "controller"},
                {6, 8, "timestamp", show_nvme_timestamp},
                {20, 2, "length of the vendor's part"},
                {22, 2, "length after the header"},
            });
}

}  // namespace

void annotate_nvme_events(Annotator& log) {
    log.add(0, "header",
            {
                {0, 1, "log", show_hex},
                {4, 4, "events"},
                {8, 8, "length, bytes"},
                {16, 1, "revision"},
                {18, 2, "header length, minus 20"},
                {20, 8, "timestamp", show_nvme_timestamp},
                {28, 16, "power-on hours", show_nvme_count},
                {44, 8, "power cycles"},
                {52, 2, "PCI vendor", show_hex},
                {54, 2, "PCI subsystem vendor", show_hex},
                {56, 20, "serial number", show_text},
                {76, 40, "model", show_text},
                {116, 256, "subsystem name", show_text},
                {372, 2, "generation"},
                {374, 4, "reporting context", show_hex},
                {480, 2, "types recorded, 00h to 0Fh", show_hex},
            });
    const auto decoded = nvme::decode_event_log(log.log());
    if (!decoded) {
        return;
    }
    std::size_t number = 0;
    for (const nvme::PersistentEvent& event : decoded->events) {
        ++number;
        const std::size_t base = event.origin.offset.value_or(0);
        const auto bytes = log.log().view(base, event.origin.length);
        if (!bytes || !log.wants(base, bytes->size())) {
            continue;
        }
        const std::string section = fmt::format("event {}", number);
        add_event_header(log, base, section);
        if (!std::holds_alternative<std::monostate>(event.detail)) {
            const std::size_t start = bytes->u8(2) + std::size_t{3} + bytes->u16(20);
            add_event_data(log, event.type, bytes->sub(start, bytes->size() - start), section);
        }
    }
    for (const nvme::EventLog::Fault& fault : decoded->faults) {
        if (fault.origin.length == 0 && fault.origin.offset) {
            add_event_header(log, *fault.origin.offset, "where reading stopped");
        }
    }
}

}  // namespace dw
