#include "formats/nvme/event_log.hpp"

#include <algorithm>

#include "formats/nvme/event_details.hpp"
#include "formats/nvme/fields.hpp"

namespace dw::nvme {
namespace {

using FaultKind = EventLog::Fault::Kind;

std::vector<std::uint8_t> types_in(ByteView bitmap) {
    std::vector<std::uint8_t> types;
    for (unsigned type = 0; type < 8 * bitmap.size(); ++type) {
        if (bit(bitmap.u8(type / 8), type % 8)) {
            types.push_back(static_cast<std::uint8_t>(type));
        }
    }
    return types;
}

// `body` is what follows the event's header: the vendor's bytes, then the data.
PersistentEvent::Detail checked_detail(ByteView header, ByteView body, EventLog& log) {
    const std::uint8_t type = header.u8(0);
    const std::size_t vendor_length = header.u16(20);
    if (vendor_length > body.size()) {
        log.faults.push_back(
            {FaultKind::vendor_part_too_long, header.origin(), vendor_length, body.size()});
        return {};
    }
    const ByteView data = body.sub(vendor_length, body.size() - vendor_length);
    if (data.size() < least_data_size(type)) {
        log.faults.push_back(
            {FaultKind::data_too_short, header.origin(), data.size(), least_data_size(type)});
        return {};
    }
    return decode_event_detail(type, data);
}

// Adds the event at `at` and gives its size, or nothing if the log cannot be followed further.
std::optional<std::size_t> read_event(const LogBytes& bytes, std::size_t at, std::uint64_t room,
                                      EventLog& log) {
    const auto stop = [&](FaultKind kind, std::uint64_t stated, std::uint64_t bound) {
        log.faults.push_back({kind, {.offset = static_cast<std::uint32_t>(at)}, stated, bound});
        return std::nullopt;
    };
    const auto header = bytes.view(at, event_header_size);
    if (!header) {
        return stop(FaultKind::cut_off, log.stated_length, bytes.size());
    }
    if (header->all_zero()) {
        return std::nullopt;  // padding: a log's length may be rounded up
    }
    const std::size_t header_length = header->u8(2) + std::size_t{3};
    const std::size_t size = header_length + header->u16(22);
    if (header_length < event_header_size) {
        return stop(FaultKind::header_too_short, header_length, event_header_size);
    }
    if (size > room) {
        return stop(FaultKind::past_end, size, room);
    }
    const auto event = bytes.view(at, size);
    if (!event) {
        return stop(FaultKind::cut_off, log.stated_length, bytes.size());
    }
    log.events.push_back({
        .origin = event->origin(),
        .type = header->u8(0),
        .time = timestamp_at(*header, 6),
        .detail = checked_detail(*header, event->sub(header_length, size - header_length), log),
    });
    return size;
}

}  // namespace

EventLog decode_event_log_header(ByteView header) {
    return {
        .origin = header.origin(),
        .identifier = header.u8(0),
        .revision = header.u8(16),
        .stated_events = header.u32(4),
        .stated_length = header.u64(8),
        .time = timestamp_at(header, 20),
        .power_on_hours = count_at(header, 28),
        .power_cycles = header.u64(44),
        .serial = text_at(header, 56, 20),
        .model = text_at(header, 76, 40),
        .generation = header.u16(372),
        .types_kept = types_in(header.sub(480, 32)),
    };
}

std::optional<EventLog> decode_event_log(const LogBytes& bytes) {
    const auto header = bytes.view(0, event_log_header_size);
    if (!header) {
        return std::nullopt;
    }
    EventLog log = decode_event_log_header(*header);
    std::uint64_t end = log.stated_length;
    if (end < event_log_header_size) {
        log.faults.push_back(
            {FaultKind::total_too_small, header->sub(8, 8).origin(), end, event_log_header_size});
        end = bytes.end();
    }
    // The count of events does not end the walk: a false one would hide the events after it.
    std::size_t at = event_log_header_size;
    while (end - at >= event_header_size) {
        const auto size = read_event(bytes, at, end - at, log);
        if (!size) {
            break;
        }
        at += *size;
    }
    return log;
}

}  // namespace dw::nvme
