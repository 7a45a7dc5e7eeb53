// Self-test logs 06h and 07h, and the selective log 09h.

#include <algorithm>

#include "corpus/simulator/encode.hpp"

namespace dw::sim {
namespace {

void put_descriptor(FieldWriter entry, const TrueEvent& test, std::size_t lba_width) {
    const std::uint64_t no_lba = (std::uint64_t{1} << (8 * lba_width)) - 1;
    entry.u8(0, test.test_type);
    entry.u8(1, test.fault.status);
    entry.u16(2, test.stamp);
    entry.put(5, lba_width, std::min(test.lba.value_or(Lba{no_lba}).value, no_lba));
}

void add_self_test_log(const DriveState& drive, Snapshot& out) {
    const bool swapped = drive.spec.quirks.swapped_self_test_log;
    const RingLayout ring{LogId::smart(0x06), 1, 21, 2, 24};
    Bytes& log = add_ring(drive, out, ring, drive.self_tests, 0,
                          [&](FieldWriter entry, const TrueEvent& test) {
                              put_descriptor(entry, test, 4);
                              if (swapped) {
                                  entry.reverse(0, 2);
                              }
                          });
    const FieldWriter page(log);
    page.u16(0, 1);
    page.u8(swapped ? 509 : 508, ring.index(drive.self_tests.size()));
    fix_checksums(log);
}

void add_extended_self_test_log(const DriveState& drive, Snapshot& out) {
    const RingLayout ring{LogId::gpl(0x07), drive.spec.logs.extended_self_test, 19, 4, 26};
    Bytes& log =
        add_ring(drive, out, ring, drive.self_tests, 0,
                 [](FieldWriter entry, const TrueEvent& test) { put_descriptor(entry, test, 6); });
    const FieldWriter page(log);
    page.u8(0, 1);
    if (drive.spec.quirks.self_test_index_in_byte_1) {
        page.u8(1, ring.index(drive.self_tests.size()));
    } else {
        page.u16(2, ring.index(drive.self_tests.size()));
    }
    fix_checksums(log);
}

void add_selective_log(const DriveState& drive, Snapshot& out) {
    Bytes& log = add_log(out, LogId::smart(0x09));
    const FieldWriter page(log);
    page.u16(0, 1);
    std::size_t offset = 2;
    for (const auto& [first, last] : drive.selective_spans) {
        page.u64(offset, first.value);
        page.u64(offset + 8, last.value);
        offset += 16;
    }
    fix_checksums(log);
}

}  // namespace

void encode_test_logs(const DriveState& drive, Snapshot& out) {
    const Logs& logs = drive.spec.logs;
    if (drive.spec.smart_enabled && logs.self_test) {
        add_self_test_log(drive, out);
    }
    if (logs.extended_self_test > 0) {
        add_extended_self_test_log(drive, out);
    }
    if (drive.spec.smart_enabled && logs.selective) {
        add_selective_log(drive, out);
    }
}

}  // namespace dw::sim
