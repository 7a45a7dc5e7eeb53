#include <doctest/doctest.h>

#include "formats/ata/smart_data.hpp"
#include "formats/ata/statistics.hpp"
#include "tests/formats/ata/decoded.hpp"

namespace dw::test {

TEST_CASE("attributes keep all 48 raw bits, and an unused slot does not end the list") {
    sim::Sectors sectors = sim::SimulatedDrive{}.set_attribute(240, 0xfedc'ba98'7654).sectors();
    rewrite(sectors, LogId::smart_data(), 2, 1, 0);
    const ata::Records records = records_of(sectors);
    CHECK(ata::find_attribute(records, 4) == nullptr);
    REQUIRE(ata::find_attribute(records, 240) != nullptr);
    CHECK(ata::find_attribute(records, 240)->raw == 0xfedc'ba98'7654);
    CHECK(records.thresholds.at(5) == 10);
}

TEST_CASE("a statistic counts only if it is supported and valid, on its own page") {
    sim::Sectors sectors =
        sim::SimulatedDrive{}.run_until(PowerOnHours{70'000}).set_temperature(-5).sectors();
    const auto value = [&](std::uint8_t page, std::uint16_t offset) {
        const ata::Records records = records_of(sectors);
        const ata::Statistic* statistic = ata::find_statistic(records, page, offset);
        return statistic != nullptr ? std::optional(statistic->value) : std::nullopt;
    };
    Bytes& log = sectors.at(LogId::gpl(0x04));
    CHECK(value(1, 16) == 70'000);
    CHECK(value(5, 8) == -5);
    CHECK(!value(3, 8));
    log.at(page_size + 16 + 7) = 0x80;
    CHECK(!value(1, 16));
    log.at(5 * page_size + 2) = 1;
    CHECK(!value(5, 8));
}

TEST_CASE("garbage after the known statistics is left out") {
    const sim::SimulatedDrive drive({.quirks = {.garbage_after_statistics = true}});
    CHECK(records_of(drive).statistics->values.size() ==
          records_of(sim::SimulatedDrive{}).statistics->values.size());
}

TEST_CASE("pending defects run on across pages, and stop where the log does") {
    sim::SimulatedDrive drive({.logs = {.pending_defects = 2}});
    CHECK(records_of(drive).pending_defects->entries.empty());
    for (std::uint64_t number = 1; number <= 63; ++number) {
        drive.run_until(PowerOnHours{70'000 + number}).mark_pending(Lba{number << 32U});
    }
    sim::Sectors sectors = drive.sectors();
    const sim::FieldWriter log(sectors.at(LogId::gpl(0x0c)));
    log.u32(0, 0xffff'ffff);
    log.u32(16, 0xffff'ffff);
    const ata::PendingDefects defects = *records_of(sectors).pending_defects;
    REQUIRE(defects.entries.size() == 63);
    CHECK(!defects.entries[0].hours);
    CHECK(defects.entries[31].origin.offset == page_size);
    CHECK(defects.entries[31].lba == Lba{32ULL << 32U});
    CHECK(defects.entries[31].hours == PowerOnHours{70'032});
}

TEST_CASE("the queued command error log has the device register in the middle of its LBA") {
    CHECK(!records_of(sim::SimulatedDrive{}).ncq_error);
    sim::Sectors sectors =
        sim::SimulatedDrive{}.leave_ncq_error(Lba{0x0a0b'0c0d'0e0f}, 21).sectors();
    const ata::NcqError error = *records_of(sectors).ncq_error;
    CHECK(error.lba == Lba{0x0a0b'0c0d'0e0f});
    CHECK(error.tag == 21);
    CHECK(error.error == 0x40);
    CHECK(error.asc == 0x11);
    rewrite(sectors, LogId::gpl(0x10), 0, 1, 0x80 | 21);
    CHECK(!records_of(sectors).ncq_error->tag);
}

TEST_CASE("link counters have their own widths, saturate, and stop at a bad length") {
    sim::Sectors sectors = sim::SimulatedDrive{}
                               .count_phy_events(0x001, 70'000)
                               .count_phy_events(0x8002, 70'000)
                               .sectors();
    const auto counters = records_of(sectors).phy_counters;
    REQUIRE(counters.size() == 3);
    CHECK(counters[0].saturated);
    CHECK(counters[1].value == 0);
    CHECK(counters[2].id == 0x8002);
    CHECK(counters[2].value == 70'000);
    CHECK(!counters[2].saturated);
    rewrite(sectors, LogId::gpl(0x11), 8, 2, 0x500a);
    CHECK(records_of(sectors).phy_counters.size() == 1);
}

TEST_CASE("SCT status gives temperatures and the last command") {
    sim::Sectors sectors = sim::SimulatedDrive{}.set_temperature(-3).sct_write_same().sectors();
    const ata::SctStatus status = *records_of(sectors).sct_status;
    CHECK(status.temperature == -3);
    CHECK(status.lifetime_min == -3);
    CHECK(status.lifetime_max == 46);
    CHECK(status.filled_by_write_same == true);

    const sim::FieldWriter page(sectors.at(LogId::smart(0xe0)));
    page.u16(0, 2);
    page.u32(200, 0x80);  // no temperature now, and the zeros of an early drive
    CHECK(!records_of(sectors).sct_status->temperature);
    CHECK(!records_of(sectors).sct_status->lifetime_min);
}

TEST_CASE("FARM needs its signature, and an unflagged field is absent, not 0") {
    sim::Sectors sectors = sim::SimulatedDrive({.serial = "WP001FWK", .logs = {.farm = true}})
                               .run_until(PowerOnHours{27'000})
                               .power_cycle()
                               .sectors();
    Bytes& log = sectors.at(LogId::gpl(0xa6));
    CHECK(as_text(ByteSpan(log).subspan(16'384 + 16, 4)) == "PW00");
    const ata::Farm farm = *records_of(sectors).farm;
    CHECK(farm.serial == "WP001FWK");
    CHECK(farm.power_on_hours == PowerOnHours{27'000});
    CHECK(farm.power_cycles == 2);
    CHECK(farm.assembly_date == "1148");
    log.at(16'384 + 152 + 7) = 0;
    CHECK(!records_of(sectors).farm->power_on_hours);
    log.at(0) = 0;
    CHECK(!records_of(sectors).farm);
}

}  // namespace dw::test
