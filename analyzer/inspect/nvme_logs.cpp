#include <fmt/core.h>

#include "analyzer/inspect/nvme_layouts.hpp"
#include "formats/base/text.hpp"
#include "formats/nvme/error_log.hpp"
#include "formats/nvme/fields.hpp"
#include "formats/nvme/firmware_log.hpp"
#include "formats/nvme/names.hpp"
#include "formats/nvme/self_test_log.hpp"

namespace dw {
namespace {

std::string show_kelvin(ByteView field) {
    const auto degrees = nvme::celsius(field.u16(0));
    return degrees ? fmt::format("{} K, {} Celsius", field.u16(0), *degrees) : "no value";
}

std::string show_unless_all_ones(ByteView field) {
    return field.filled_with(0xff) ? "none" : show_number(field);
}

std::string show_nvme_version(ByteView field) {
    return field.all_zero() ? "not given"
                            : fmt::format("{}.{}.{}", field.u16(2), field.u8(1), field.u8(0));
}

std::string show_admin_commands(ByteView field) {
    return show_bits(field, {"security", "format", "firmware", "namespaces", "self-test"});
}

std::string show_log_attributes(ByteView field) {
    return show_bits(field, {"health by namespace", "command effects", "reading in parts",
                             "telemetry", "persistent events"});
}

std::string show_sanitize_kinds(ByteView field) {
    return show_bits(field, {"cryptographic erase", "block erase", "overwrite"});
}

std::string show_nvme_name(ByteView field) {
    return to_hex(field.bytes());
}

std::string show_nvme_status(ByteView field) {
    return fmt::format("{}: {}", show_hex(field), nvme::status_name(nvme::status_of(field.u16(0))));
}

std::string show_nvme_warnings(ByteView field) {
    return field.all_zero()
               ? "none"
               : fmt::format("{}: {}", show_hex(field), nvme::warning_names(field.u8(0)));
}

std::string show_active_firmware(ByteView field) {
    const nvme::FirmwareLog log = nvme::firmware_log_of({}, field.u8(0));
    return fmt::format("{}: slot {} runs", show_hex(field), log.active) +
           (log.next == 0 ? "" : fmt::format(", slot {} from the next reset", log.next));
}

std::string show_nvme_test(ByteView field) {
    const auto result = static_cast<std::uint8_t>(field.u8(0) & 0x0f);
    const auto or_undefined = [](std::string_view name) {
        return name.empty() ? "undefined" : name;
    };
    if (result == nvme::self_test_unused) {
        return show_hex(field) + ": unused";
    }
    return fmt::format("{}: {}, {}", show_hex(field),
                       or_undefined(nvme::self_test_type_name(field.u8(0) >> 4)),
                       or_undefined(nvme::self_test_result_name(result)));
}

std::string show_valid_test_fields(ByteView field) {
    return show_bits(field, {"namespace", "LBA", "status type", "status code"});
}

}  // namespace

std::string show_nvme_count(ByteView field) {
    const nvme::Count count = nvme::count_at(field, 0);
    return count.oversized ? "more than 64 bits" : grouped(count.value);
}

std::string show_sanitize_status(ByteView field) {
    return fmt::format("{}: {}{}", show_hex(field), nvme::sanitize_result_name(field.u16(0)),
                       bit(field.u16(0), 8) ? "; nothing written since" : "");
}

std::string show_sanitize_command(ByteView field) {
    return fmt::format("{}: {}", show_hex(field), nvme::sanitize_action_name(field.u32(0)));
}

void annotate_nvme_controller(Annotator& log) {
    log.add(0, "",
            {
                {0, 2, "PCI vendor", show_hex},
                {2, 2, "PCI subsystem vendor", show_hex},
                {4, 20, "serial number", show_text},
                {24, 40, "model", show_text},
                {64, 8, "firmware", show_text},
                {73, 3, "IEEE OUI", show_hex},
                {77, 1, "largest transfer, 2^n pages"},
                {78, 2, "controller"},
                {80, 4, "NVMe version", show_nvme_version},
                {256, 2, "optional admin commands", show_admin_commands},
                {261, 1, "log attributes", show_log_attributes},
                {262, 1, "error log slots, minus 1"},
                {266, 2, "warning temperature", show_kelvin},
                {268, 2, "critical temperature", show_kelvin},
                {280, 16, "total capacity, bytes", show_nvme_count},
                {296, 16, "unallocated capacity, bytes", show_nvme_count},
                {328, 4, "kinds of sanitize", show_sanitize_kinds},
                {352, 4, "largest event log, 64 KiB units"},
                {516, 4, "highest namespace number"},
                {524, 1, "format attributes", show_hex},
                {768, 256, "subsystem name", show_text},
                vendor_bytes(3072, 1024),
            });
}

void annotate_nvme_namespace(Annotator& log) {
    log.add(0, "",
            {
                {0, 8, "size, sectors"},
                {8, 8, "capacity, sectors"},
                {16, 8, "in use, sectors"},
                {25, 1, "sector formats, minus 1"},
                {26, 1, "sector format in use", show_hex},
                {104, 16, "NGUID", show_nvme_name},
                {120, 8, "EUI-64", show_nvme_name},
                vendor_bytes(384, 3712),
            });
    const auto last = log.log().view(25, 1);
    for (std::size_t i = 0; last && i <= last->u8(0) && i < 64; ++i) {
        log.add(128 + 4 * i, fmt::format("format {}", i),
                {{0, 2, "metadata bytes"}, {2, 1, "sector size, 2^n"}, {3, 1, "performance"}});
    }
}

void annotate_nvme_errors(Annotator& log) {
    for (std::size_t i = 0; i < nvme::most_error_slots; ++i) {
        const std::string slot = fmt::format("slot {}", i + 1);
        if (log.slot_in_use(i * nvme::error_entry_size, nvme::error_entry_size, slot)) {
            log.add(i * nvme::error_entry_size, slot,
                    {
                        {0, 8, "error number"},
                        {8, 2, "queue, 0 for admin", show_unless_all_ones},
                        {10, 2, "command number", show_unless_all_ones},
                        {12, 2, "status", show_nvme_status},
                        {14, 2, "faulty parameter", show_hex},
                        {16, 8, "LBA, where it applies", show_unless_all_ones},
                        {24, 4, "namespace", show_unless_all_ones},
                        {28, 1, "vendor log with more", show_hex},
                        {31, 1, "opcode, if version is 1", show_hex},
                        {63, 1, "version"},
                    });
        }
    }
}

void add_nvme_health(Annotator& log, std::size_t base, std::string_view section) {
    log.add(base, section,
            {
                {0, 1, "critical warnings", show_nvme_warnings},
                {1, 2, "temperature", show_kelvin},
                {3, 1, "spare, %"},
                {4, 1, "spare threshold, %"},
                {5, 1, "life used, %"},
                {32, 16, "read, units of 512,000 bytes", show_nvme_count},
                {48, 16, "written, units of 512,000 bytes", show_nvme_count},
                {64, 16, "read commands", show_nvme_count},
                {80, 16, "write commands", show_nvme_count},
                {96, 16, "busy minutes", show_nvme_count},
                {112, 16, "power cycles", show_nvme_count},
                {128, 16, "power-on hours", show_nvme_count},
                {144, 16, "unsafe shutdowns", show_nvme_count},
                {160, 16, "media errors", show_nvme_count},
                {176, 16, "error log entries", show_nvme_count},
                {192, 4, "minutes above warning temperature"},
                {196, 4, "minutes above critical temperature"},
            });
}

void annotate_nvme_health(Annotator& log) {
    add_nvme_health(log, 0, "");
    for (std::size_t i = 0; i < 8; ++i) {
        log.add(200 + 2 * i, fmt::format("sensor {}", i + 1), {{0, 2, "temperature", show_kelvin}});
    }
}

void annotate_nvme_firmware(Annotator& log) {
    log.add(0, "header", {{0, 1, "active firmware", show_active_firmware}});
    for (std::size_t i = 1; i <= nvme::firmware_slots; ++i) {
        const std::string slot = fmt::format("slot {}", i);
        if (log.slot_in_use(8 * i, 8, slot)) {
            log.add(8 * i, slot, {{0, 8, "revision", show_text}});
        }
    }
}

void annotate_nvme_self_tests(Annotator& log) {
    log.add(0, "header", {{0, 1, "test in progress", show_hex}, {1, 1, "done, %"}});
    for (std::size_t i = 0; i < nvme::self_test_slots; ++i) {
        const std::size_t base = 4 + i * nvme::self_test_entry_size;
        const std::string slot = fmt::format("slot {}", i + 1);
        const auto first = log.log().view(base, 1);
        if (first && (first->u8(0) & 0x0f) == nvme::self_test_unused) {
            log.add(base, slot,
                    {{0, nvme::self_test_entry_size, "unused",
                      [](ByteView) { return std::string("marked so"); }, Field::Kind::unused}});
        } else if (log.slot_in_use(base, nvme::self_test_entry_size, slot)) {
            log.add(base, slot,
                    {
                        {0, 1, "test and result", show_nvme_test},
                        {1, 1, "failed segment"},
                        {2, 1, "valid fields", show_valid_test_fields},
                        {4, 8, "power-on hours"},
                        {12, 4, "namespace", show_unless_all_ones},
                        {16, 8, "LBA", show_unless_all_ones},
                        {24, 1, "status type"},
                        {25, 1, "status code", show_hex},
                        vendor_bytes(26, 2),
                    });
        }
    }
}

void annotate_nvme_sanitize(Annotator& log) {
    log.add(0, "",
            {
                {0, 2, "progress, of 65,536", show_unless_all_ones},
                {2, 2, "status", show_sanitize_status},
                {4, 4, "command", show_sanitize_command},
                {8, 4, "seconds for an overwrite", show_unless_all_ones},
                {12, 4, "seconds for a block erase", show_unless_all_ones},
                {16, 4, "seconds for a cryptographic erase", show_unless_all_ones},
            });
}

}  // namespace dw
