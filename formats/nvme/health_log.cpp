#include "formats/nvme/health_log.hpp"

#include "formats/nvme/fields.hpp"

namespace dw::nvme {

Health decode_health(ByteView page) {
    return {
        .origin = page.origin(),
        .warnings = page.u8(0),
        .temperature = celsius(page.u16(1)),
        .spare = page.u8(3),
        .spare_threshold = page.u8(4),
        .life_used = page.u8(5),
        .units_read = count_at(page, 32),
        .units_written = count_at(page, 48),
        .read_commands = count_at(page, 64),
        .write_commands = count_at(page, 80),
        .busy_minutes = count_at(page, 96),
        .power_cycles = count_at(page, 112),
        .power_on_hours = count_at(page, 128),
        .unsafe_shutdowns = count_at(page, 144),
        .media_errors = count_at(page, 160),
        .error_entries = count_at(page, 176),
    };
}

}  // namespace dw::nvme
