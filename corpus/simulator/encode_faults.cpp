// Pending defects 0Ch, the queued command error 10h, and stream errors 21h and 22h.

#include <algorithm>

#include "corpus/simulator/encode.hpp"

namespace dw::sim {
namespace {

void add_pending_defects(const DriveState& drive, Snapshot& out) {
    const LogId id = LogId::gpl(0x0c);
    const FieldWriter log(add_log(out, id, drive.spec.logs.pending_defects));
    const std::size_t room = std::size_t{32} * drive.spec.logs.pending_defects - 1;
    const std::size_t count = std::min(drive.pending.size(), room);
    log.u32(0, count);
    for (std::size_t i = 0; i < count; ++i) {
        const TrueEvent& defect = drive.events[drive.pending[i]];
        const std::size_t offset = 16 + 16 * i;
        log.u32(offset, static_cast<std::uint64_t>(defect.hour.count()));
        log.u64(offset + 8, defect.lba.value_or(Lba{}).value);
        out.placements.push_back({drive.pending[i], id, static_cast<std::uint32_t>(offset)});
    }
}

void add_ncq_error(const DriveState& drive, Snapshot& out) {
    const LogId id = LogId::gpl(0x10);
    Bytes& log = add_log(out, id);
    if (!drive.ncq_error) {
        return;
    }
    const TrueEvent& event = drive.events[*drive.ncq_error];
    const FieldWriter page(log);
    page.u8(0, event.commands.front().count >> 3U);
    page.u8(2, event.fault.status);
    page.u8(3, event.fault.error);
    page.put(4, 3, event.fault.lba);
    page.u8(7, event.fault.device);
    page.put(8, 3, event.fault.lba >> 24U);
    page.u16(12, event.fault.count);
    page.u8(14, 0x03);  // medium error: unrecovered read error
    page.u8(15, 0x11);
    fix_checksums(log);
    out.placements.push_back({*drive.ncq_error, id, 0});
}

void put_stream_entry(FieldWriter entry, const TrueEvent& event) {
    entry.u16(0, event.commands.front().features);
    entry.u8(2, event.fault.status);
    entry.u8(3, event.fault.error);
    entry.u48(4, event.fault.lba);
    entry.u16(12, event.fault.count);
}

void add_stream_log(const DriveState& drive, Snapshot& out, std::uint8_t address,
                    const std::vector<std::size_t>& events) {
    const RingLayout ring{LogId::gpl(address), 1, 31, 16, 16};
    const FieldWriter page(add_ring(drive, out, ring, events, 0, put_stream_entry));
    page.u8(0, 2);
    page.u8(1, ring.index(events.size()));
    page.u16(2, std::min<std::size_t>(events.size(), 0xffff));
}

}  // namespace

void encode_fault_lists(const DriveState& drive, Snapshot& out) {
    const Logs& logs = drive.spec.logs;
    if (logs.pending_defects > 0) {
        add_pending_defects(drive, out);
    }
    if (logs.ncq_error) {
        add_ncq_error(drive, out);
    }
    if (logs.streams) {
        add_stream_log(drive, out, 0x21, drive.write_stream);
        add_stream_log(drive, out, 0x22, drive.read_stream);
    }
}

}  // namespace dw::sim
