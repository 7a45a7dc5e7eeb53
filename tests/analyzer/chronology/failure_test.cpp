#include <doctest/doctest.h>

#include "tests/support/analyzed.hpp"

namespace dw::test {
namespace {

using namespace std::chrono_literals;
using sim::SimulatedDrive;

constexpr sim::Logs summary_only{.comprehensive = 0, .extended = 0};

TEST_CASE("a queued read that failed is found behind later writes") {
    const Event event =
        chronology_of(SimulatedDrive{}.fail_queued_read(Lba{1'846'931'512}, 2, true)).front();
    CHECK(event.error_class == ErrorClass::medium);
    CHECK(event.commands.back().opcode == 0x61);
    CHECK(event.failing_command == event.commands.size() - 3);
    CHECK(event.lba == Lba{1'846'931'512});
}

TEST_CASE("where the failing command has left the history, none is blamed") {
    const Event event = chronology_of(SimulatedDrive{}.fail_queued_read(Lba{900}, 5)).front();
    CHECK_FALSE(event.failing_command);
    CHECK(event.lba == Lba{900});
}

TEST_CASE("errors are classed") {
    auto drive = SimulatedDrive{}
                     .fail_link(Lba{8})
                     .fail_address(Lba{4'000'000'000})
                     .refuse({.opcode = 0xec})
                     .fail({.opcode = 0xea}, {.error = 0x04, .status = 0x71});
    const auto events = chronology_of(drive);
    REQUIRE(events.size() == 4);
    CHECK(events[0].error_class == ErrorClass::link);
    CHECK(events[1].error_class == ErrorClass::address);
    CHECK(events[1].lba == Lba{4'000'000'000});
    CHECK(events[2].description == "The drive refused IDENTIFY DEVICE");
    CHECK_FALSE(events[2].lba);
    CHECK(events[3].error_class == ErrorClass::device_fault);
}

TEST_CASE("resets are not taken for commands") {
    const Event event =
        chronology_of(SimulatedDrive{}.hardware_reset().software_reset().fail_read(Lba{1})).front();
    REQUIRE(event.commands.size() >= 3);
    CHECK(event.commands.end()[-3].slot == Command::Slot::hardware_reset);
    CHECK(event.commands.end()[-2].name == "software reset");
    CHECK(event.commands.back().name == "READ DMA EXT");
}

TEST_CASE("a 28-bit address is whole wherever the drive puts its top bits") {
    for (const auto place :
         {sim::HighNibble::device, sim::HighNibble::lba_byte, sim::HighNibble::both}) {
        auto drive = SimulatedDrive({.high_nibble = place})
                         .fail_read(Lba{0x0234'5678}, sim::Transfer::dma28);
        CHECK(chronology_of(drive).front().lba == Lba{0x0234'5678});
    }
}

TEST_CASE("the summary log's part of a 48-bit address is not given as a sector") {
    const Event part =
        chronology_of(SimulatedDrive({.logs = summary_only}).fail_read(Lba{0x7012'3456})).front();
    CHECK_FALSE(part.lba);
    CHECK(part.lba_at_face_value == Lba{0x12'3456});
    const Event marked =
        chronology_of(SimulatedDrive({.logs = summary_only, .wide_errors = sim::WideErrors::marked})
                          .fail_read(Lba{0x7012'3456}))
            .front();
    CHECK_FALSE(marked.lba);
    CHECK_FALSE(marked.lba_at_face_value);
}

TEST_CASE("addresses stored low byte first are corrected by name, with both readings") {
    auto drive = SimulatedDrive({.sectors = 500'118'192, .quirks = {.plain_lba_order = true}});
    const Analysis analysis = analysis_of(drive.fail_read(Lba{487'129'288}));
    REQUIRE(analysis.chronology.events.size() == 1);
    CHECK(analysis.chronology.events[0].lba == Lba{487'129'288});
    CHECK(analysis.chronology.events[0].lba_at_face_value == Lba{0x1d'0000'09c8});
    CHECK(to_string(finding(analysis, "firmware-correction")->facts.at(0).value) ==
          "plain-lba-order");
}

TEST_CASE("addresses that another tool reordered without need are put back") {
    Evidence evidence = sim::evidence_of(
        SimulatedDrive({.sectors = 390'721'968, .logs = {.summary = false, .comprehensive = 0}})
            .fail_read(Lba{0x094f'c608}));
    ata::ErrorEntry& entry = evidence.ata.error_logs.at(0).entries.at(0);
    entry.lba = entry.commands.back().lba = 0x4f'00c6'0908;
    CHECK(
        !finding(analyze({evidence}), "firmware-correction"));  // raw bytes passed through no tool
    put_log(evidence, {.id = LogId::gpl(0x03), .basis = Basis::decoded});
    const Analysis analysis = analyze({evidence});
    CHECK(analysis.chronology.events.at(0).lba == Lba{0x094f'c608});
    CHECK(to_string(finding(analysis, "firmware-correction")->facts.at(0).value) ==
          "needless-lba-reordering");
}

TEST_CASE("a summary log in big-endian gives the true hours and numbers") {
    auto drive = SimulatedDrive({.logs = summary_only, .quirks = {.big_endian_error_log = true}})
                     .run_until(300h);
    drive.read(Lba{0}).read(Lba{8}).read(Lba{16}).fail_read(Lba{24}, sim::Transfer::dma28);
    const Event event = chronology_of(drive).front();
    CHECK(event.hours.candidates == std::vector{300h});
    CHECK(event.number == 1U);
}

}  // namespace
}  // namespace dw::test
