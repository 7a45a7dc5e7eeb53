// What the drive says that it is and has: IDENTIFY, DCO IDENTIFY and the log directories.

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "corpus/simulator/encode.hpp"

namespace dw::sim {
namespace {

constexpr std::uint64_t word_is_valid = 0x4000;

std::uint64_t word_of(std::initializer_list<std::pair<unsigned, bool>> bits) {
    std::uint64_t word = 0;
    for (const auto& [position, set] : bits) {
        word |= std::uint64_t{set} << position;
    }
    return word;
}

bool has_gpl(const Logs& logs) {
    return logs.extended > 0 || logs.statistics || logs.extended_self_test > 0 ||
           logs.pending_defects > 0 || logs.ncq_error || logs.phy_counters || logs.streams ||
           logs.farm;
}

void put_strings(FieldWriter page, const DriveSpec& spec) {
    const auto put = spec.quirks.strings_not_swapped ? &FieldWriter::text : &FieldWriter::ata_text;
    (page.*put)(2 * 10, 20, spec.serial);
    (page.*put)(2 * 23, 8, spec.firmware);
    (page.*put)(2 * 27, 40, spec.model);
}

void put_features(FieldWriter page, const DriveSpec& spec) {
    const Logs& logs = spec.logs;
    const Security& security = spec.security;
    const std::uint64_t command_sets = word_of({{10, true}, {11, spec.hidden_by_dco.has_value()}});
    const std::uint64_t logging = word_is_valid | word_of({
                                                      {0, logs.summary},
                                                      {1, logs.self_test},
                                                      {5, has_gpl(logs)},
                                                      {8, spec.wwn != 0},
                                                  });
    page.u16(2 * 49, word_of({{8, true}, {9, true}}));
    page.u16(2 * 76, word_of({{3, true}, {8, logs.ncq_error}, {10, logs.phy_counters}}));
    page.u16(2 * 80, 0x03f0);  // up to ACS-2
    page.u16(2 * 82, word_of({{0, true}, {1, security.supported}, {10, true}}));
    page.u16(2 * 83, word_is_valid | command_sets);
    page.u16(2 * 84, logging | word_of({{4, logs.streams}}));
    page.u16(2 * 85, word_of({{0, spec.smart_enabled}, {1, security.enabled}, {10, true}}));
    page.u16(2 * 86, command_sets);
    page.u16(2 * 87, logging);
    page.u16(2 * 92, security.supported ? security.master_password_id : 0);
    page.u16(2 * 128, word_of({{0, security.supported},
                               {1, security.enabled},
                               {2, security.locked},
                               {3, security.frozen},
                               {4, security.attempts_exhausted}}));
    page.u16(2 * 206, word_of({{0, logs.sct_status}, {2, logs.sct_status}}));
}

void add_identify(const DriveSpec& spec, Snapshot& out) {
    Bytes& sector = add_log(out, LogId::identify());
    const FieldWriter page(sector);
    page.u16(0, 0x0040);
    put_strings(page, spec);
    put_features(page, spec);
    page.u32(2 * 60, std::min<std::uint64_t>(spec.sectors, 0x0fff'ffff));
    page.u64(2 * 100, spec.sectors);
    page.u16(2 * 106, word_is_valid | word_of({{12, spec.sector_size != 512}}));
    for (std::size_t word = 0; word < 4; ++word) {
        page.u16(2 * (108 + word), spec.wwn >> (48 - 16 * word));
    }
    page.u32(2 * 117, spec.sector_size == 512 ? 0 : spec.sector_size / 2);
    page.u16(2 * 217, spec.rotation);
    page.u8(510, 0xa5);
    fix_checksums(sector);
}

void add_dco_identify(Snapshot& out, Lba last) {
    Bytes& sector = add_log(out, LogId::dco_identify());
    const FieldWriter page(sector);
    page.u16(0, 2);
    page.u64(2 * 3, last.value);
    page.u16(2 * 7, 0x018f);
    page.u8(510, 0xa5);
    fix_checksums(sector);
}

Bytes directory_of(const Sectors& sectors, LogId::Space space, bool of_both) {
    Bytes sector(page_size);
    const FieldWriter page(sector);
    for (const auto& [id, log] : sectors) {
        if (id.space == space || (of_both && id.is_ata_log(id.address))) {
            page.u16(2 * std::size_t{id.address}, log.size() / page_size);
        }
    }
    page.u16(0, 1);
    return sector;
}

}  // namespace

void encode_identity(const DriveState& drive, Snapshot& out) {
    add_identify(drive.spec, out);
    if (drive.spec.hidden_by_dco) {
        add_dco_identify(out, Lba{out.native_max.value + *drive.spec.hidden_by_dco});
    }
}

void encode_directories(const DriveState& drive, Snapshot& out) {
    const DriveSpec& spec = drive.spec;
    if (spec.quirks.no_directory) {
        return;
    }
    const auto add = [&](LogId id) {
        Bytes directory = directory_of(out.sectors, id.space, spec.quirks.one_directory);
        out.sectors[id] = std::move(directory);
    };
    if (spec.smart_enabled) {
        add(LogId::smart(0));
    }
    if (has_gpl(spec.logs)) {
        add(LogId::gpl(0));
    }
}

}  // namespace dw::sim
