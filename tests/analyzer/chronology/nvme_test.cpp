#include <doctest/doctest.h>

#include "corpus/simulator/nvme/drive.hpp"
#include "tests/support/analyzed.hpp"

using namespace std::chrono_literals;

namespace dw::test {
namespace {

std::vector<Event> nvme_events_of(const Analysis& analysis, EventKind kind) {
    std::vector<Event> events = analysis.chronology.events;
    std::erase_if(events, [=](const Event& event) { return event.kind != kind; });
    return events;
}

std::vector<Event> nvme_events_of(const sim::SimulatedNvmeDrive& drive, EventKind kind) {
    return nvme_events_of(analysis_of(drive.snapshot()), kind);
}

}  // namespace

TEST_CASE("a hardware event is named by its code") {
    const auto events = nvme_events_of(sim::SimulatedNvmeDrive{}.run_until(9h).hardware_error(0x03),
                                       EventKind::other);
    REQUIRE(events.size() == 1);
    CHECK(events[0].description == "Hardware event: fatal PCIe error");
}

TEST_CASE("NVMe errors have a number and no hour, and a refusal is told from damage") {
    const auto drive =
        sim::SimulatedNvmeDrive{}.run_until(90h).refuse_admin_command().fail_read(Lba{900});
    const auto errors = nvme_events_of(drive, EventKind::error);
    REQUIRE(errors.size() == 2);
    CHECK(errors[0].number == 1U);
    CHECK(errors[0].error_class == ErrorClass::refused);
    CHECK(errors[0].description == "Admin command refused: invalid field in the command");
    CHECK(!errors[0].lba);
    CHECK(errors[1].error_class == ErrorClass::medium);
    CHECK(errors[1].lba == Lba{900});
    CHECK(!errors[1].hours.candidates);
    CHECK(errors[1].calendar.latest == drive.now());
}

TEST_CASE("an NVMe status that is written one bit too low is corrected, and that is said") {
    const auto drive = sim::SimulatedNvmeDrive({.status_unshifted = true}).fail_read(Lba{9});
    const Analysis analysis = analysis_of(drive.snapshot());
    const Event error = nvme_events_of(analysis, EventKind::error).at(0);
    CHECK(error.status == 0x0281);
    CHECK(error.error_class == ErrorClass::medium);
    CHECK(finding(analysis, "firmware-correction"));
}

TEST_CASE("NVMe errors that a power-off dropped are not called overwritten") {
    sim::SimulatedNvmeDrive drive({.error_slots = 2, .errors_survive_power_off = false});
    drive.refuse_admin_command().refuse_admin_command().refuse_admin_command();
    const Gap overwritten = analysis_of(drive.snapshot()).chronology.gaps.at(0);
    CHECK(overwritten.cause == Gap::Cause::overwritten);
    CHECK(overwritten.last == 1U);
    const Analysis later = analysis_of(drive.power_cycle().refuse_admin_command().snapshot());
    REQUIRE(later.chronology.gaps.size() == 1);
    CHECK(later.chronology.gaps[0].cause == Gap::Cause::empty_slots);
    CHECK(later.chronology.gaps[0].last == 3U);
}

TEST_CASE("an NVMe self-test past 65,535 hours has one hour") {
    const auto drive =
        sim::SimulatedNvmeDrive{}.run_until(70h).self_test().run_until(70'000h).self_test();
    const auto tests = nvme_events_of(drive, EventKind::self_test);
    CHECK(tests.at(0).hours.candidates == std::vector{70h});
    CHECK(tests.at(1).hours.candidates == std::vector{70'000h});
}

TEST_CASE("persistent events are listed oldest first, whichever way they are stored") {
    for (const bool oldest_first : {false, true}) {
        sim::SimulatedNvmeDrive drive({.oldest_event_first = oldest_first});
        drive.run_until(10h).format(sim::FormatErase::user_data);
        CHECK(chronology_of(drive.snapshot()).back().description == "Format ended: succeeded");
        drive.run_until(20h).self_test().run_until(30h).power_cycle().run_until(40h).set_clock();
        std::vector<EventKind> kinds;
        for (const Event& event : chronology_of(drive.snapshot())) {
            kinds.push_back(event.kind);
        }
        using enum EventKind;
        CHECK(kinds == std::vector{power_on, format, format, self_test, power_on, clock_change});
    }
}

TEST_CASE("persistent events that do not show their order get no hours between them") {
    const auto drive = sim::SimulatedNvmeDrive{}.run_until(5h).vendor_event().run_until(9h);
    const Analysis analysis = analysis_of(drive.snapshot());
    CHECK(finding(analysis, "order-unknown"));
    CHECK(!nvme_events_of(analysis, EventKind::other).at(0).hours.between);
}

TEST_CASE("a host's date is kept as its claim, and moves no bound") {
    const auto history = [](sim::Duration host_error) {
        sim::SimulatedNvmeDrive drive;
        drive.run_until(100h).power_cycle(24h).set_clock(host_error).run_until(150h);
        drive.format(sim::FormatErase::crypto).run_until(200h).power_cycle(24h).run_until(300h);
        return nvme_events_of(drive, EventKind::format).at(0);
    };
    const Event honest = history(0h);
    const Event lying = history(-24h * 365);
    CHECK(fact_text(honest.facts, "host_time").starts_with("2021-01-08T06:00"));
    CHECK(fact_text(lying.facts, "host_time").starts_with("2020-01-09T06:00"));
    CHECK(lying.calendar.latest == honest.calendar.latest);
    CHECK(!lying.calendar.earliest);
    CHECK(lying.hours.between.value().least == 100h);
    CHECK(lying.hours.between.value().most == 200h);
    CHECK(lying.hours.between.value().estimate == 150h);
}

TEST_CASE("two acquisitions of an NVMe drive give each event once, though the log has moved on") {
    sim::SimulatedNvmeDrive drive({.event_slots = 4});
    drive.run_until(1h).power_cycle().refuse_admin_command().run_until(2h).power_cycle();
    const sim::Snapshot first = drive.snapshot();
    drive.power_cycle(48h).run_until(9h).fail_read(Lba{3}).format(sim::FormatErase::none);
    const Analysis analysis = analysis_of(first, drive.snapshot());
    CHECK(analysis.chronology.events.size() == drive.truth().size());
    CHECK(nvme_events_of(analysis, EventKind::format).at(0).calendar.earliest >= first.time);
    CHECK(nvme_events_of(analysis, EventKind::error).at(0).sources.size() == 2);
    CHECK(nvme_events_of(analysis, EventKind::error).at(1).after_acquisition == 0U);
}

TEST_CASE("a format between two acquisitions leaves open whether the drive was written to") {
    auto drive = sim::SimulatedNvmeDrive{}.run_until(100h).write(5'000'000);
    const sim::Snapshot before = drive.snapshot();
    drive.power_cycle(240h).format(sim::FormatErase::user_data);
    CHECK_FALSE(analysis_of(before, drive.snapshot()).comparisons.at(0).written.has_value());
}

TEST_CASE("the latest sanitize may have come after an acquisition that showed one like it") {
    auto drive = sim::SimulatedNvmeDrive({.event_log = false})
                     .run_until(100h)
                     .sanitize(sim::SanitizeAction::block_erase);
    const sim::Snapshot before = drive.snapshot();
    const sim::Snapshot after =
        drive.power_cycle(240h).sanitize(sim::SanitizeAction::block_erase).snapshot();
    CHECK(nvme_events_of(analysis_of(before, after), EventKind::sanitize).at(0).calendar.latest ==
          after.time);
}

}  // namespace dw::test
