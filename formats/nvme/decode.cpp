#include "formats/nvme/decode.hpp"

#include <utility>

#include "formats/nvme/error_log.hpp"
#include "formats/nvme/event_log.hpp"
#include "formats/nvme/firmware_log.hpp"
#include "formats/nvme/health_log.hpp"
#include "formats/nvme/identify.hpp"
#include "formats/nvme/sanitize_log.hpp"
#include "formats/nvme/self_test_log.hpp"

namespace dw::nvme {
namespace {

template <typename T>
void replace_reading(std::optional<T>& held, std::optional<T> decoded) {
    if (decoded) {
        held = std::move(decoded);
    }
}

void decode_whole(LogId id, ByteView whole, Records& records) {
    if (id == LogId::nvme_identify()) {
        records.controller = decode_controller(whole);
    } else if (id == LogId::nvme_namespace()) {
        records.first_namespace = decode_namespace(whole);
    } else if (id == health_log_id) {
        records.health = decode_health(whole);
    } else if (id == firmware_log_id) {
        records.firmware = decode_firmware_log(whole);
    } else if (id == sanitize_log_id) {
        records.sanitize = decode_sanitize_status(whole);
    }
}

}  // namespace

void decode_log(LogId id, const LogBytes& bytes, Records& records) {
    if (id == error_log_id) {
        replace_reading(records.errors, decode_error_log(bytes));
    } else if (id == self_test_log_id) {
        replace_reading(records.self_tests, decode_self_test_log(bytes));
    } else if (id == event_log_id) {
        replace_reading(records.events, decode_event_log(bytes));
    } else if (const auto size = fixed_size(id)) {
        if (const auto whole = bytes.view(0, *size)) {
            decode_whole(id, *whole, records);
        }
    }
}

std::optional<std::size_t> fixed_size(LogId id) {
    if (id == LogId::nvme_identify() || id == LogId::nvme_namespace()) {
        return identify_size;
    }
    if (id == health_log_id) {
        return health_log_size;
    }
    if (id == firmware_log_id) {
        return firmware_log_size;
    }
    if (id == self_test_log_id) {
        return self_test_log_size;
    }
    return id == sanitize_log_id ? std::optional(sanitize_log_size) : std::nullopt;
}

}  // namespace dw::nvme
