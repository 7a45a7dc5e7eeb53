#include "formats/ata/stream_log.hpp"

#include "formats/ata/ring.hpp"

namespace dw::ata {
namespace {

StreamEntry decode_stream_entry(const RingSlot& place) {
    const ByteView entry = place.bytes;
    return {
        .origin = entry.origin(),
        .age = place.age,
        .features = entry.u16(0),
        .status = entry.u8(2),
        .error = entry.u8(3),
        .lba = Lba{entry.u48(4)},
        .sectors = entry.u16(12),
    };
}

}  // namespace

// A ring of 31 entries, with no checksum and no timestamps.
StreamLog decode_stream_log(LogId id, const LogBytes& log) {
    StreamLog decoded{.id = id, .ring = {.slots = 31}};
    if (const auto header = log.view(0, 4)) {
        decoded.ring.version = header->u8(0);
        decoded.ring.index = header->u8(1);
        decoded.count = header->u16(2);
    }
    for (const RingSlot& place : walk_ring(log, {16, 16, 31}, decoded.ring)) {
        decoded.entries.push_back(decode_stream_entry(place));
    }
    return decoded;
}

}  // namespace dw::ata
