#include <doctest/doctest.h>

#include "tests/formats/dumps/captures.hpp"

namespace dw::test {
namespace {

// A simulated drive, in the layout of smartctl 7.4.
constexpr std::string_view nvme_capture = R"(smartctl 7.4 2023-08-01 r5530 [x86_64-linux]

=== START OF INFORMATION SECTION ===
Model Number:                       SIMULATED DWN1000
Serial Number:                      SIMN8R3T5X
Firmware Version:                   SIM1.0
PCI Vendor/Subsystem ID:            0xfffe
Namespace 1 Size/Capacity:          1,000,204,886,016 [1.00 TB]
Namespace 1 Formatted LBA Size:     512
Local Time is:                      Thu Apr 10 20:39:45 2025 PDT

=== START OF SMART DATA SECTION ===
SMART/Health Information (NVMe Log 0x02)
Critical Warning:                   0x04
Temperature:                        -
Data Units Written:                 12,764,777 [6.53 TB]
Power On Hours:                     12,629
Error Information Log Entries:      216

Error Information (NVMe Log 0x01, 16 of 64 entries)
Num   ErrCount  SQId   CmdId  Status  PELoc          LBA  NSID    VS  Message
  0        216     1  0x00fa  0x4502      -     71035848     1     -  Unrecovered Read Error
  - [1 unused entry]
  2        214     -       -       -      -            -     -  0xff

Self-test Log (NVMe Log 0x06)
Self-test status: Extended self-test in progress (12% completed)
Num  Test_Description  Status                       Power_on_Hours  Failing_LBA  NSID Seg SCT Code
 0   Short             Aborted: Format NVM command           12600            -     *   -   -    -
 1   Extended          Completed: failed segments            12000     71035848     1   7 0x2 0x81
 2   Unknown (0x7)     Unknown result (0xa)                      3            -     -   -   -    -

)";

constexpr std::string_view nvme_document = R"({"smartctl": {"version": [7, 4]},
"device": {"protocol": "NVMe"}, "model_name": "SIMULATED DWN1000",
"nvme_error_information_log": {"size": 64, "read": 16, "unread": 0, "table": [null,
  {"error_count": 216, "submission_queue_id": 1, "status_field": {"value": 8833},
   "phase_tag": true, "lba": {"value": 77}, "nsid": -1}]},
"nvme_self_test_log": {"current_self_test_operation": {"value": 0}, "table": [
  {"self_test_code": {"value": 1}, "self_test_result": {"value": 9}, "power_on_hours": 70000}]}})";

nvme::Count nvme_hours_written_as(std::string_view hours) {
    return imported(replaced(nvme_capture, "12,629", hours))
        .nvme.health.value()
        .power_on_hours.value();
}

}  // namespace

TEST_CASE("smartctl's NVMe text gives every column") {
    const Evidence evidence = imported(nvme_capture);
    CHECK(evidence.notices.empty());
    CHECK(evidence.acquisition.time.value().zone == "PDT");
    CHECK(identity_of(evidence).capacity == 1'000'204'886'016U);
    CHECK(evidence.nvme.health.value().warnings == 4);
    CHECK(!evidence.nvme.health.value().temperature);

    const nvme::ErrorLog errors = evidence.nvme.errors.value();
    CHECK(errors.slots_read == 16U);
    CHECK(errors.slots == 64U);
    REQUIRE(errors.entries.size() == 2);
    CHECK(errors.entries[0].status == 0xffff);
    CHECK(!errors.entries[0].queue);
    CHECK(errors.entries[1].number == 216);
    CHECK(errors.entries[1].lba == Lba{71'035'848});
    CHECK(errors.entries[1].origin.line == 22U);

    const nvme::SelfTestLog tests = evidence.nvme.self_tests.value();
    CHECK(tests.percent_done == 12);
    REQUIRE(tests.entries.size() == 3);
    CHECK(tests.entries[0].result == 0xa);
    CHECK(tests.entries[1].status_code == 0x81);
    CHECK(tests.entries[2].result == 4);
    CHECK(tests.entries[2].hours == 12'600);
}

TEST_CASE("NVMe counters are read in any locale, and never in part") {
    for (const std::string_view hours : {"12629", "12.629", "12 629", "12\u00a0629", "12'629"}) {
        CHECK(nvme_hours_written_as(hours).value == 12'629);
    }
    CHECK(nvme_hours_written_as("340,282,366,920,938,463,463,374,607,431").oversized);
    const Evidence garbled = imported(replaced(nvme_capture, "12,629", "12,6x9"));
    CHECK(!garbled.nvme.health.value().power_on_hours);
    CHECK(has_notice(garbled, Notice::Kind::layout_unread));
}

TEST_CASE("NVMe text that is cut off anywhere gives no false value and no empty log") {
    const std::size_t errors_at = nvme_capture.find("Error Information (");
    const std::size_t tests_at = nvme_capture.find("Self-test Log");
    for (std::size_t size = nvme_capture.find("Critical"); size < nvme_capture.size() - 1; ++size) {
        INFO(nvme_capture.substr(size - 30, 30));
        const Evidence cut = imported(nvme_capture.substr(0, size));
        if (cut.nvme.health && cut.nvme.health->power_on_hours) {
            CHECK(cut.nvme.health->power_on_hours->value == 12'629);
        }
        if (cut.nvme.health && cut.nvme.health->error_entries) {
            CHECK(cut.nvme.health->error_entries->value == 216);
        }
        CHECK((!cut.nvme.errors || !cut.nvme.errors->entries.empty()));
        CHECK((!cut.nvme.self_tests || !cut.nvme.self_tests->entries.empty()));
        const bool in_table = (size > errors_at + 30 && size < tests_at) || size > tests_at + 30;
        CHECK((!in_table || has_notice(cut, Notice::Kind::log_truncated)));
    }
}

TEST_CASE("an NVMe table in an unknown layout is not an empty one") {
    const Evidence columns = imported(replaced(nvme_capture, "ErrCount  SQId", "SQId  ErrCount"));
    CHECK(availability(columns, nvme::error_log_id) == Availability::unreadable);
    CHECK(has_notice(columns, Notice::Kind::layout_unread));
    CHECK(columns.nvme.self_tests.value().entries.size() == 3);

    const Evidence row = imported(replaced(nvme_capture, "Aborted: Format", "Stopped: Format"));
    CHECK(row.nvme.self_tests.value().entries.size() == 2);
    CHECK(has_notice(row, Notice::Kind::layout_unread));
}

TEST_CASE("smartctl's refusals and limits say what became of an NVMe log") {
    const std::string head(nvme_capture.substr(0, nvme_capture.find("Error Information (")));
    const Evidence failed = imported(head +
                                     "Read 16 entries from Error Information Log failed: 0x01\n\n"
                                     "Self-tests not supported\n");
    CHECK(availability(failed, nvme::error_log_id) == Availability::unreadable);
    CHECK(availability(failed, nvme::self_test_log_id) == Availability::unsupported);

    const std::string empty = "Error Information (NVMe Log 0x01, max 64 entries)\nNo Errors Logged";
    CHECK(imported(head + empty).nvme.errors.value().slots_read == 64U);
    const std::string warning = "Warning: NVMe Get Log truncated to 0x200 bytes, 0x200 bytes\n";
    CHECK(imported(head + warning + empty).nvme.errors.value().slots_read == 8U);
}

TEST_CASE("smartctl's NVMe JSON gives the status as it was logged") {
    const Evidence evidence = imported(nvme_document);
    const nvme::ErrorEntry error = evidence.nvme.errors.value().entries.at(0);
    CHECK(error.slot == 1);
    CHECK(error.status == 0x4503);
    CHECK(error.lba == Lba{77});
    CHECK(!error.namespace_id);
    CHECK(evidence.nvme.self_tests.value().entries.at(0).hours == 70'000);
    CHECK(availability(imported(replaced(nvme_document, "error_count", "number")),
                       nvme::error_log_id) == Availability::unreadable);
}

TEST_CASE("nvme-cli's status is shifted only where the phase tag stands apart") {
    const auto status_in = [](const std::string& members) {
        return imported(R"({"errors": [{"error_count": 1, "sqid": 0, )" + members + "}]}")
            .nvme.errors.value()
            .entries.at(0)
            .status;
    };
    CHECK(status_in(R"("status_field": 16388)") == 0x4004);
    CHECK(status_in(R"("status_field": 8194, "phase_tag": 0)") == 0x4004);
}

}  // namespace dw::test
