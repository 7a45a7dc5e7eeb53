// The drive's counters: SMART attributes, statistics 04h, link events 11h, FARM and SCT status.

#include <algorithm>
#include <chrono>
#include <map>

#include "corpus/simulator/encode.hpp"

namespace dw::sim {
namespace {

template <typename Unit>
std::uint64_t whole(Duration time) {
    return static_cast<std::uint64_t>(std::chrono::floor<Unit>(time).count());
}

std::uint64_t degrees(int celsius) {
    return static_cast<std::uint8_t>(celsius);
}

std::uint64_t raw_power_on_time(const DriveState& drive) {
    switch (drive.spec.clocks.attribute) {
        case Clocks::Attribute::minutes: return whole<std::chrono::minutes>(drive.clock);
        case Clocks::Attribute::half_minutes: return whole<std::chrono::seconds>(drive.clock) / 30;
        case Clocks::Attribute::seconds: return whole<std::chrono::seconds>(drive.clock);
        case Clocks::Attribute::packed:
            return whole<PowerOnHours>(drive.clock) |
                   (0x8000 + whole<std::chrono::seconds>(drive.clock % PowerOnHours{1})) << 32U;
        default: return whole<PowerOnHours>(drive.clock);
    }
}

std::map<std::uint8_t, std::uint64_t> attributes_of(const DriveState& drive) {
    std::map<std::uint8_t, std::uint64_t> raw = drive.raw_attributes;
    raw.insert({{4, drive.session},
                {5, 0},
                {12, drive.session},
                {187, drive.uncorrectable},
                {194, degrees(drive.temperature)},
                {197, drive.pending.size()},
                {199, drive.link_errors},
                {241, drive.sectors_written},
                {242, drive.sectors_read}});
    if (drive.spec.clocks.attribute != Clocks::Attribute::absent) {
        raw.emplace(9, raw_power_on_time(drive) + drive.spec.clocks.attribute_offset);
    }
    return raw;
}

void add_smart_data(const DriveState& drive, Snapshot& out) {
    Bytes& values = add_log(out, LogId::smart_data());
    Bytes& limits = add_log(out, LogId::smart_thresholds());
    const FieldWriter data(values);
    const FieldWriter thresholds(limits);
    data.u16(0, 0x10);
    thresholds.u16(0, 0x10);
    std::size_t offset = 2;
    for (const auto& [id, raw] : attributes_of(drive)) {
        if (offset == 362) {
            break;
        }
        const bool prefailure = id == 5;
        data.u8(offset, id);
        data.u16(offset + 1, prefailure ? 0x33 : 0x32);
        data.u8(offset + 3, 100);
        data.u8(offset + 4, 100);
        data.u48(offset + 5, raw);
        thresholds.u8(offset, id);
        thresholds.u8(offset + 1, prefailure ? 10 : 0);
        offset += 12;
    }
    if (!drive.self_tests.empty()) {
        const std::uint8_t status = drive.events[drive.self_tests.back()].fault.status;
        data.u8(363, drive.spec.quirks.self_test_stays_running ? 0xf0 : status);
    }
    const Logs& logs = drive.spec.logs;
    data.u8(367, 0x01U | (logs.self_test ? 0x10U : 0U) | (logs.selective ? 0x40U : 0U));
    data.u16(368, 0x0003);
    data.u8(370, logs.summary ? 1 : 0);
    data.u8(372, 2);
    data.u8(373, 240);
    fix_checksums(values);
    fix_checksums(limits);
}

// Statistics and FARM fields share one form: a value, and "supported and valid" in byte 7.
void put_flagged(FieldWriter page, std::size_t offset, std::uint64_t value) {
    page.put(offset, 7, value);
    page.u8(offset + 7, 0xc0);
}

void add_statistics(const DriveState& drive, Snapshot& out) {
    const FieldWriter log(add_log(out, LogId::gpl(0x04), 8));
    std::size_t pages = 0;
    const auto begin_page = [&](std::size_t number) {
        log.u8(9 + pages, number);
        log.u8(8, ++pages);
        const FieldWriter page = log.at(number * page_size);
        page.u16(0, 1);
        page.u8(2, number);
        return page;
    };
    begin_page(0);

    const Clocks& clocks = drive.spec.clocks;
    const FieldWriter general = begin_page(1);
    put_flagged(general, 8, drive.session);
    if (clocks.statistic == Clocks::Statistic::hours) {
        const Duration shown = std::max(Duration{}, drive.clock - clocks.statistic_lag);
        put_flagged(general, 16, whole<PowerOnHours>(shown));
    } else if (clocks.statistic == Clocks::Statistic::zero) {
        put_flagged(general, 16, 0);
    }
    put_flagged(general, 24, drive.sectors_written);
    put_flagged(general, 40, drive.sectors_read);
    if (drive.spec.quirks.garbage_after_statistics) {
        general.u64(104, 0xdead'beef'0bad'f00d);
        put_flagged(general, 112, 77);
    }

    put_flagged(begin_page(4), 8, drive.uncorrectable);

    const FieldWriter temperature = begin_page(5);
    put_flagged(temperature, 8, degrees(drive.temperature));
    put_flagged(temperature, 32, degrees(drive.hottest));
    put_flagged(temperature, 40, degrees(drive.coldest));

    const FieldWriter transport = begin_page(6);
    put_flagged(transport, 8, drive.hardware_resets);
    put_flagged(transport, 24, drive.link_errors);
}

void add_phy_counters(const DriveState& drive, Snapshot& out) {
    Bytes& log = add_log(out, LogId::gpl(0x11));
    std::map<std::uint16_t, std::uint64_t> counters = drive.phy_counters;
    counters.insert({{0x001, 0}, {0x00a, 0}});
    const FieldWriter page(log);
    std::size_t offset = 4;
    for (const auto& [id, value] : counters) {
        const std::size_t words = bit(id, 15) ? 2 : 1;  // vendors' counters are wider here
        page.u16(offset, id | words << 12U);
        page.put(offset + 2, 2 * words, std::min(value, (std::uint64_t{1} << (16 * words)) - 1));
        offset += 2 + 2 * words;
    }
    fix_checksums(log);
}

void add_farm(const DriveState& drive, Snapshot& out) {
    constexpr std::size_t block_size = 16'384;
    constexpr std::size_t blocks = 6;
    const FieldWriter log(add_log(out, LogId::gpl(0xa6), blocks * block_size / page_size));
    put_flagged(log, 0, 0x4641'524d'4552);
    put_flagged(log, 8, 4);
    put_flagged(log, 16, 19);
    put_flagged(log, 24, blocks);
    put_flagged(log, 32, blocks * block_size);
    put_flagged(log, 40, block_size);
    for (std::size_t number = 1; number < blocks; ++number) {
        put_flagged(log, number * block_size, number);
        put_flagged(log, number * block_size + 8, 0);
    }
    const FieldWriter information = log.at(block_size);
    const std::string serial = drive.spec.serial + std::string(8, ' ');
    for (std::size_t half = 0; half < 2; ++half) {
        put_flagged(information, 16 + 8 * half, 0);
        information.ata_text(16 + 8 * half, 4, serial.substr(4 * half, 4));
    }
    put_flagged(information, 152, whole<PowerOnHours>(drive.powered));
    put_flagged(information, 160, whole<PowerOnHours>(drive.powered));
    put_flagged(information, 168, whole<PowerOnHours>(drive.powered));
    put_flagged(information, 184, drive.session);
    put_flagged(information, 360, 0);
    information.text(360, 4, drive.spec.assembly_date);
}

void add_sct_status(const DriveState& drive, Snapshot& out) {
    Bytes status(page_size);
    const FieldWriter page(status);
    page.u16(0, 3);
    page.u16(2, 0x0100);
    page.u32(6, drive.filled_by_write_same ? 1 : 0);
    page.u16(16, drive.sct_action);
    page.u16(18, drive.sct_function);
    for (const std::size_t offset : {200U, 201U, 202U}) {
        page.u8(offset, degrees(drive.temperature));
    }
    page.u8(203, degrees(drive.coldest));
    page.u8(204, degrees(drive.hottest));
    page.u16(214, 0xc24f);
    out.sectors[LogId::smart(0xe0)] = status;
}

}  // namespace

void encode_counters(const DriveState& drive, Snapshot& out) {
    const DriveSpec& spec = drive.spec;
    if (spec.smart_enabled) {
        add_smart_data(drive, out);
    }
    if (spec.logs.statistics) {
        add_statistics(drive, out);
    }
    if (spec.logs.phy_counters) {
        add_phy_counters(drive, out);
    }
    if (spec.logs.farm) {
        add_farm(drive, out);
    }
    if (spec.smart_enabled && spec.logs.sct_status && !spec.security.locked) {
        add_sct_status(drive, out);
    }
}

}  // namespace dw::sim
