#include <doctest/doctest.h>

#include "corpus/exhibit/exhibit.hpp"
#include "corpus/simulator/nvme/drive.hpp"
#include "formats/nvme/identify.hpp"
#include "formats/nvme/names.hpp"

using namespace std::chrono_literals;

namespace dw::test {

TEST_CASE("Identify gives the drive, its logs, and the sector format in use") {
    const sim::SimulatedNvmeDrive drive({.sectors = 1000, .sector_size = 4096, .event_log = false});
    const Evidence evidence = sim::evidence_of(drive.sectors());
    const DriveIdentity identity = identity_of(evidence);
    CHECK(identity.protocol == Protocol::nvme);
    CHECK(identity.model == drive.spec().model);
    CHECK(identity.serial == drive.spec().serial);
    CHECK(identity.capacity == 4'096'000U);
    CHECK(identity.sector_size == 4096U);
    const nvme::Controller controller = evidence.nvme.controller.value();
    CHECK(controller.error_slots == 64U);
    CHECK(nvme::keeps_log(controller, nvme::sanitize_log_id) == true);
    CHECK(nvme::keeps_log(controller, nvme::event_log_id) == false);
    CHECK(!nvme::keeps_log({}, nvme::event_log_id).has_value());
}

TEST_CASE("the error log gives its newest entries oldest first, and passes over a lost one") {
    sim::SimulatedNvmeDrive drive({.error_slots = 3, .logs_opcodes = true});
    drive.refuse_admin_command().refuse_admin_command().refuse_admin_command().fail_read(Lba{77});
    sim::Sectors sectors = drive.sectors();
    sim::FieldWriter(sectors.at(nvme::error_log_id)).u64(64, 0);
    const nvme::ErrorLog log = sim::evidence_of(sectors).nvme.errors.value();
    REQUIRE(log.entries.size() == 2);
    CHECK(log.entries[0].number == 2);
    CHECK(log.entries[0].origin.offset == 128U);
    CHECK(log.entries[0].queue == 0);
    CHECK(!log.entries[0].namespace_id);
    CHECK(log.entries[1].number == 4);
    CHECK(log.entries[1].lba == Lba{77});
    CHECK(log.entries[1].opcode == 0x02);
    CHECK(nvme::status_name(nvme::status_of(log.entries[1].status)) == "unrecovered read error");
}

TEST_CASE("the health log counts in its own units, and a counter past 64 bits is only marked") {
    sim::Sectors sectors =
        sim::SimulatedNvmeDrive{}.run_until(70'000h).write(512'001).lose_power().sectors();
    sim::FieldWriter(sectors.at(nvme::health_log_id)).u8(32 + 8, 1);
    const nvme::Health health = sim::evidence_of(sectors).nvme.health.value();
    CHECK(health.power_on_hours.value().value == 70'000);
    CHECK(health.units_written.value().value == 2);
    CHECK(health.power_cycles.value().value == 2);
    CHECK(health.unsafe_shutdowns.value().value == 1);
    CHECK(health.temperature == 38);
    CHECK(health.units_read.value().oversized);
}

TEST_CASE("self-tests have full hours, and an address only where it is marked valid") {
    sim::SimulatedNvmeDrive drive;
    drive.self_test().run_until(70'000h).fail_self_test(Lba{0}).start_self_test();
    const nvme::SelfTestLog log = sim::evidence_of(drive.sectors()).nvme.self_tests.value();
    CHECK(log.running == 2);
    REQUIRE(log.entries.size() == 2);
    CHECK(!log.entries[0].lba);
    CHECK(log.entries[1].hours == 70'000);
    CHECK(log.entries[1].lba == Lba{0});
}

TEST_CASE("firmware slots show what runs and what will") {
    const auto drive = sim::SimulatedNvmeDrive{}.commit_firmware("NEW");
    const nvme::FirmwareLog log = sim::evidence_of(drive.sectors()).nvme.firmware.value();
    CHECK(log.active == 1);
    CHECK(log.next == 2);
    CHECK(log.slots.at(1).revision == "NEW");
}

TEST_CASE("persistent events are found past a maker's bytes, at no alignment") {
    sim::SimulatedNvmeDrive drive({.vendor_bytes = 3});
    drive.set_clock().vendor_event().format(sim::FormatErase::crypto);
    const sim::Snapshot snapshot = drive.snapshot();
    const nvme::EventLog log = sim::evidence_of(snapshot.sectors).nvme.events.value();
    CHECK(log.faults.empty());
    REQUIRE(log.events.size() == 5);
    for (std::size_t i = 0; i < log.events.size(); ++i) {
        CHECK(log.events[i].origin.offset == snapshot.placements.at(i).offset);
    }
    const auto start = std::get<nvme::PersistentEvent::FormatStart>(log.events[1].detail);
    CHECK(nvme::format_erase_name(start.command) == "cryptographic erase");
    CHECK(nvme::claimed_time(log.events[1].time) == drive.truth().at(3).time);
    CHECK(!nvme::claimed_time(log.events[4].time));
}

}  // namespace dw::test
