#include <bit>

#include "corpus/simulator/nvme/encode.hpp"

namespace dw::sim {
namespace {

FieldWriter new_nvme_log(Snapshot& snapshot, LogId id, std::size_t size) {
    return FieldWriter(snapshot.sectors[id] = Bytes(size));
}

// Indexes into the truth, newest first.
std::vector<std::size_t> newest_of_kind(const NvmeState& state, TrueNvmeEvent::Kind kind,
                                        std::size_t most) {
    std::vector<std::size_t> found;
    for (std::size_t i = state.events.size(); i > 0 && found.size() < most; --i) {
        if (state.events[i - 1].kind == kind) {
            found.push_back(i - 1);
        }
    }
    return found;
}

void encode_nvme_controller(const NvmeSpec& spec, FieldWriter page) {
    page.u16(0, 0xfffe);  // no real vendor
    page.text(4, 20, spec.serial);
    page.text(24, 40, spec.model);
    page.text(64, 8, spec.firmware);
    page.u8(77, 5);
    page.u32(80, spec.logs_opcodes ? 0x00020000 : 0x00010400);
    page.u16(256, spec.self_test_log ? 0x001e : 0x000e);
    page.u8(260, 2 << 1);  // two firmware slots
    page.u8(261, spec.event_log ? 0x14 : 0x04);
    page.u8(262, spec.error_slots - 1);
    page.u64(280, spec.sectors * spec.sector_size);
    page.u32(328, spec.sanitize_log ? 0x07 : 0);
    page.u32(352, spec.event_log ? 16 : 0);
    page.u32(516, 1);
}

void encode_nvme_namespace(const NvmeSpec& spec, FieldWriter page) {
    page.u64(0, spec.sectors);
    page.u64(8, spec.sectors);
    page.u64(16, spec.sectors);
    page.u8(25, 1);  // two sector formats, of which the second is in use
    page.u8(26, 1);
    page.u8(128 + 2, 13);
    page.u8(132 + 2, static_cast<unsigned>(std::countr_zero(spec.sector_size)));
}

void encode_nvme_errors(const NvmeState& state, Snapshot& snapshot) {
    const LogId id = LogId::nvme(0x01);
    const NvmeSpec& spec = state.spec;
    const FieldWriter log = new_nvme_log(snapshot, id, std::size_t{64} * spec.error_slots);
    std::uint32_t offset = 0;
    for (const std::size_t i :
         newest_of_kind(state, TrueNvmeEvent::Kind::error, spec.error_slots)) {
        const std::uint64_t number = state.events[i].counters.errors;
        if (number <= state.errors_forgotten) {
            break;
        }
        const NvmeFault& fault = state.events[i].fault;
        const unsigned status = fault.status_type * 256U + fault.status_code;
        const FieldWriter entry = log.at(offset);
        entry.u64(0, number);
        entry.u16(8, fault.queue);
        entry.u16(10, 0x1000 + number);
        entry.u16(12, spec.status_unshifted ? status : 0x4000 | status << 1);
        entry.u16(14, fault.queue == 0 ? 40 : 0xffff);
        entry.u64(16, fault.lba.value_or(Lba{}).value);
        entry.u32(24, fault.queue == 0 ? 0xffffffff : 1);
        if (spec.logs_opcodes) {
            entry.u8(31, fault.opcode);
            entry.u8(63, 1);
        }
        snapshot.placements.push_back({i, id, offset});
        offset += 64;
    }
}

void encode_nvme_firmware(const NvmeState& state, FieldWriter page) {
    page.u8(0, state.next_slot * 16U + state.active_slot);
    for (std::size_t i = 0; i < state.firmware_slots.size(); ++i) {
        if (!state.firmware_slots[i].empty()) {
            page.text(8 + 8 * i, 8, state.firmware_slots[i]);
        }
    }
}

void encode_nvme_self_tests(const NvmeState& state, Snapshot& snapshot) {
    const LogId id = LogId::nvme(0x06);
    const FieldWriter log = new_nvme_log(snapshot, id, 564);
    log.u8(0, state.running_test);
    log.u8(1, state.running_test == 0 ? 0 : 40);
    const auto tests = newest_of_kind(state, TrueNvmeEvent::Kind::self_test, 20);
    for (std::uint32_t slot = 0; slot < 20; ++slot) {
        const std::uint32_t offset = 4 + 28 * slot;
        const FieldWriter entry = log.at(offset);
        if (slot >= tests.size()) {
            entry.u8(0, 0x0f);
            continue;
        }
        const TrueNvmeEvent& test = state.events[tests[slot]];
        entry.u8(0, test.variety * 16U + test.result);
        entry.u64(4, static_cast<std::uint64_t>(test.hour.count()));
        if (test.fault.lba) {
            entry.u8(1, 7);  // the segment that reads the medium
            entry.u8(2, 0x0f);
            entry.u32(12, 1);
            entry.u64(16, test.fault.lba->value);
            entry.u8(24, 2);
            entry.u8(25, 0x81);
        }
        snapshot.placements.push_back({tests[slot], id, offset});
    }
}

void encode_nvme_sanitize(const NvmeState& state, FieldWriter page) {
    unsigned status = 0;
    for (const TrueNvmeEvent& event : state.events) {
        if (event.kind == TrueNvmeEvent::Kind::sanitize_start ||
            event.kind == TrueNvmeEvent::Kind::sanitize_end) {
            status = event.result;
            page.u32(4, event.variety);
        }
    }
    page.u16(0, status == 2 ? 0x4000 : 0xffff);
    page.u16(2, status | (state.written_since_sanitize ? 0U : 0x100U));
    for (std::size_t estimate = 8; estimate < 32; estimate += 4) {
        page.u32(estimate, 0xffffffff);
    }
}

}  // namespace

void encode_nvme_health(const NvmeCounters& counters, FieldWriter page) {
    const auto units = [](std::uint64_t bytes) { return (bytes + 511'999) / 512'000; };
    const auto hours = std::chrono::floor<PowerOnHours>(counters.powered);
    page.u8(0, counters.warnings);
    page.u16(1, 273 + 38);
    page.u8(3, 100);
    page.u8(4, 10);
    page.u8(5, 3);
    page.u64(32, units(counters.bytes_read));
    page.u64(48, units(counters.bytes_written));
    page.u64(64, counters.reads);
    page.u64(80, counters.writes);
    page.u64(96, (counters.reads + counters.writes) / 100'000);
    page.u64(112, counters.power_cycles);
    page.u64(128, static_cast<std::uint64_t>(hours.count()));
    page.u64(144, counters.unsafe_shutdowns);
    page.u64(160, counters.media_errors);
    page.u64(176, counters.errors);
}

void encode_nvme_logs(const NvmeState& state, Snapshot& snapshot) {
    encode_nvme_controller(state.spec, new_nvme_log(snapshot, LogId::nvme_identify(), 4096));
    encode_nvme_namespace(state.spec, new_nvme_log(snapshot, LogId::nvme_namespace(), 4096));
    encode_nvme_errors(state, snapshot);
    encode_nvme_health(state.counters, new_nvme_log(snapshot, LogId::nvme(0x02), 512));
    encode_nvme_firmware(state, new_nvme_log(snapshot, LogId::nvme(0x03), 512));
    if (state.spec.self_test_log) {
        encode_nvme_self_tests(state, snapshot);
    }
    if (state.spec.sanitize_log) {
        encode_nvme_sanitize(state, new_nvme_log(snapshot, LogId::nvme(0x81), 512));
    }
}

}  // namespace dw::sim
