#include <algorithm>

#include "corpus/simulator/nvme/encode.hpp"

namespace dw::sim {
namespace {

std::uint64_t milliseconds_in(Duration time) {
    return static_cast<std::uint64_t>(time.count());
}

void encode_nvme_clock(const NvmeClock& clock, FieldWriter field) {
    field.u48(0, milliseconds_in(clock.value));
    field.u8(6, clock.set_by_host ? 0x02 : 0x00);
}

Bytes nvme_event_data(const NvmeSpec& spec, const TrueNvmeEvent& event) {
    using Kind = TrueNvmeEvent::Kind;
    Bytes bytes;
    const FieldWriter data(bytes);
    switch (event.kind) {
        case Kind::health_snapshot:
            bytes.resize(512);
            encode_nvme_health(event.counters, data);
            break;
        case Kind::firmware_commit:
            bytes.resize(22);
            data.text(0, 8, event.firmware);
            data.text(8, 8, event.new_firmware);
            data.u8(16, 1);  // replace the image, and start it at the next reset
            data.u8(17, event.variety);
            break;
        case Kind::clock_change:
            bytes.resize(16);
            encode_nvme_clock(event.previous_clock, data);
            data.u64(8, milliseconds_in(event.uptime));
            break;
        case Kind::power_on:
            bytes.resize(8 + 36);
            data.text(0, 8, event.firmware);
            data.u32(8 + 16, event.counters.power_cycles);
            data.u64(8 + 20, milliseconds_in(event.counters.powered));
            break;
        case Kind::hardware_error:
            bytes.resize(4);
            data.u16(0, event.variety);
            break;
        case Kind::namespace_change:
            bytes.resize(48);
            data.u32(0, event.variety);
            data.u64(8, spec.sectors);
            data.u64(24, spec.sectors);
            data.u32(44, 1);
            break;
        case Kind::format_start:
            bytes.resize(12);
            data.u32(0, 1);
            data.u8(4, 0x04);  // crypto erase is supported
            data.u32(8, event.variety * 512U + 1);
            break;
        case Kind::format_end:
            bytes.resize(12);
            data.u32(0, 1);
            data.u8(5, event.result);
            break;
        case Kind::sanitize_start:
            bytes.resize(12);
            data.u32(0, 0x07);
            data.u32(4, event.variety);
            break;
        case Kind::sanitize_end:
            bytes.resize(8);
            data.u16(0, 0xffff);
            data.u16(2, event.result == 1 ? 0x101 : event.result);
            break;
        default: bytes.assign(10, 0x5a);
    }
    return bytes;
}

void append_nvme_event(const NvmeSpec& spec, const TrueNvmeEvent& event, Bytes& log) {
    const Bytes data = nvme_event_data(spec, event);
    const FieldWriter header(log, log.size());
    log.resize(log.size() + 24);
    header.u8(0, static_cast<std::uint8_t>(event.kind));
    header.u8(1, 1);
    header.u8(2, 21);
    encode_nvme_clock(event.clock, header.at(6));
    header.u16(20, spec.vendor_bytes);
    header.u16(22, spec.vendor_bytes + data.size());
    log.insert(log.end(), spec.vendor_bytes, 0xa5);
    log.insert(log.end(), data.begin(), data.end());
}

}  // namespace

void encode_nvme_events(const NvmeState& state, Snapshot& snapshot) {
    const LogId id = LogId::nvme(0x0d);
    std::vector<std::size_t> kept;
    for (std::size_t i = state.events.size(); i > 0 && kept.size() < state.spec.event_slots; --i) {
        const TrueNvmeEvent::Kind kind = state.events[i - 1].kind;
        if (kind != TrueNvmeEvent::Kind::error && kind != TrueNvmeEvent::Kind::self_test) {
            kept.push_back(i - 1);
        }
    }
    if (state.spec.oldest_event_first) {
        std::reverse(kept.begin(), kept.end());
    }
    Bytes& log = snapshot.sectors[id] = Bytes(512);
    for (const std::size_t i : kept) {
        snapshot.placements.push_back({i, id, static_cast<std::uint32_t>(log.size())});
        append_nvme_event(state.spec, state.events[i], log);
    }
    log.resize((log.size() + 3) / 4 * 4);  // logs are read in whole dwords

    const FieldWriter header(log);
    header.u8(0, 0x0d);
    header.u32(4, kept.size());
    header.u64(8, log.size());
    header.u8(16, 1);
    header.u16(18, 492);
    encode_nvme_clock(state.clock, header.at(20));
    header.u64(28, static_cast<std::uint64_t>(snapshot.hours.count()));
    header.u64(44, state.counters.power_cycles);
    header.text(56, 20, state.spec.serial);
    header.text(76, 40, state.spec.model);
    header.u16(480, 0x07fe);  // types 01h to 0Ah
    header.u8(480 + 0xde / 8, 1U << 0xde % 8);
}

}  // namespace dw::sim
