#include <doctest/doctest.h>

#include "corpus/simulator/nvme/drive.hpp"
#include "formats/base/text.hpp"
#include "tests/support/analyzed.hpp"

using namespace std::chrono_literals;

namespace dw::test {
namespace {

using sim::Ending;
using sim::FormatErase;
using sim::SanitizeAction;
using NvmeDrive = sim::SimulatedNvmeDrive;

// "operation/kind/outcome" of each finding of an erase.
std::vector<std::string> erases_on(const NvmeDrive& drive) {
    std::vector<std::string> erases;
    for (const Finding& one : analysis_of(drive.snapshot()).findings) {
        if (one.code == "erase-command") {
            erases.push_back(
                join({fact_text(one.facts, "operation"), fact_text(one.facts, "erase_kind"),
                      fact_text(one.facts, "outcome")},
                     "/"));
        }
    }
    return erases;
}

std::string nvme_finding_text(const NvmeDrive& drive, std::string_view code) {
    return finding(analysis_of(drive.snapshot()), code).value_or(Finding{}).text;
}

using Erases = std::vector<std::string>;

}  // namespace

TEST_CASE("an NVMe drive in ordinary use has no finding but that it has no checksums") {
    NvmeDrive drive;
    drive.set_clock().write(1'000'000).refuse_admin_command().self_test().run_for(99h);
    drive.set_clock(-20s).lose_power().snapshot_health().warn(0x02);
    const Analysis analysis = analysis_of(drive.snapshot());
    REQUIRE(analysis.findings.size() == 1);
    CHECK(analysis.findings[0].code == "no-checksums");
}

TEST_CASE("each format and sanitize is one finding, with its kind and outcome") {
    NvmeDrive drive;
    drive.power_cycle().format(FormatErase::none).format(FormatErase::user_data, Ending::failure);
    drive.format(FormatErase::crypto, Ending::still_running).power_cycle();
    drive.sanitize(SanitizeAction::crypto_erase, Ending::failure);
    drive.sanitize(SanitizeAction::overwrite, Ending::still_running);
    CHECK(erases_on(drive) == Erases{
                                  "format/no secure erase/succeeded",
                                  "format/user data erase/failed",
                                  "format/cryptographic erase/",
                                  "sanitize/cryptographic erase/failed",
                                  "sanitize/overwrite/in progress",
                              });
}

TEST_CASE("a format whose start has left the log has an outcome and no kind") {
    NvmeDrive drive({.event_slots = 3});
    drive.format(FormatErase::crypto).power_cycle().power_cycle();
    CHECK(erases_on(drive) == Erases{"format//succeeded"});
}

TEST_CASE("without an event log, the sanitize status and the self-tests still tell of erases") {
    NvmeDrive drive({.event_log = false});
    CHECK(erases_on(drive).empty());
    drive.run_until(40h).start_self_test().format(FormatErase::crypto);
    drive.run_until(50h).sanitize(SanitizeAction::block_erase);
    CHECK(erases_on(drive) == Erases{"format//", "sanitize/block erase/succeeded"});
    CHECK(nvme_finding_text(drive, "self-test-aborted-by-erase") ==
          "A format aborted 1 self-test at power-on hour 40.");
}

TEST_CASE("a self-test is tied to a sanitize only if the drive says so") {
    CHECK(contains(
        nvme_finding_text(NvmeDrive{}.start_self_test().sanitize(SanitizeAction::overwrite),
                          "self-test-aborted-by-erase"),
        "A sanitize aborted"));
    CHECK(
        nvme_finding_text(NvmeDrive{}.start_self_test().power_cycle(), "self-test-aborted-by-erase")
            .empty());
}

TEST_CASE("an NVMe error entry can show an erase that was refused, or under way") {
    CHECK(contains(nvme_finding_text(NvmeDrive({.logs_opcodes = true}).fail({.opcode = 0x84}),
                                     "erase-command"),
                   "was sent Sanitize, and answered with an error"));
    CHECK(erases_on(NvmeDrive{}.fail({.opcode = 0x84})).empty());
    CHECK(erases_on(NvmeDrive{}.fail({.queue = 1, .status_code = 0x1d})) == Erases{"sanitize//"});
}

TEST_CASE("new firmware on an NVMe drive is found in its events, slots and acquisitions") {
    const auto updated = NvmeDrive{}.commit_firmware("SIM2.0").power_cycle();
    CHECK(contains(nvme_finding_text(updated, "firmware-command"), "SIM2.0 in place of SIM1.0"));
    CHECK(contains(nvme_finding_text(updated, "firmware-slots-differ"), "SIM1.0 in slot 1"));

    NvmeDrive silent({.event_log = false});
    const sim::Snapshot before = silent.snapshot();
    const sim::Snapshot after = silent.commit_firmware("SIM2.0").power_cycle(1h).snapshot();
    CHECK(contains(finding(analysis_of(before, after), "firmware-command").value().text,
                   "changed from SIM1.0 to SIM2.0"));
}

TEST_CASE("one write to an NVMe drive between acquisitions is found, and reading is not") {
    NvmeDrive drive;
    const sim::Snapshot before = drive.write(4096).snapshot();
    const Analysis read = analysis_of(before, drive.power_cycle(1h).read(1U << 30).snapshot());
    CHECK(read.comparisons.at(0).written == false);
    CHECK(!finding(read, "written-between"));
    CHECK(finding(analysis_of(before, drive.write(512).snapshot()), "written-between"));
}

TEST_CASE("a deleted namespace, a date set back and a failing NVMe drive are findings") {
    CHECK(contains(nvme_finding_text(NvmeDrive{}.change_namespace(true), "capacity-command"),
                   "deleted"));
    CHECK(contains(nvme_finding_text(NvmeDrive{}.set_clock().set_clock(-72h), "date-set-back"),
                   "3 days"));
    CHECK(nvme_finding_text(NvmeDrive{}.warn(0x08), "health-failing") ==
          "The drive warns that it has become read-only.");
    CHECK(contains(nvme_finding_text(NvmeDrive{}.fail_read(Lba{1}), "media-errors"),
                   "1 media error"));
}

TEST_CASE("NVMe capacity outside the namespace is a hidden area") {
    sim::Sectors sectors = NvmeDrive({.sectors = 1000}).sectors();
    const sim::FieldWriter controller(sectors.at(LogId::nvme_identify()));
    controller.u64(280, 600'000);
    CHECK(!finding(analysis_of(sectors), "hidden-area"));
    controller.u64(296, 88'000);
    CHECK(contains(finding(analysis_of(sectors), "hidden-area").value().text,
                   "88,000 are in no namespace"));
}

}  // namespace dw::test
