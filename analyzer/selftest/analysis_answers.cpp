#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analyzer/pipeline/analyze.hpp"
#include "analyzer/selftest/known_answers.hpp"
#include "corpus/audit/audit.hpp"
#include "corpus/exhibit/exhibit.hpp"
#include "corpus/scenario/random_history.hpp"
#include "corpus/scenario/scenario.hpp"
#include "corpus/simulator/nvme/drive.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/dumps/import.hpp"

namespace dw {
namespace {

Analysis analysis_of_history(const sim::History& history) {
    std::vector<Evidence> acquisitions;
    for (const sim::History::Reading& reading : history.readings) {
        acquisitions.push_back(sim::evidence_of(reading.snapshot));
    }
    return analyze(std::move(acquisitions));
}

Analysis analysis_of_steps(const std::string& steps) {
    return analysis_of_history(sim::play_scenario("scenario 1\n" + steps, "a known-answer case"));
}

Analysis analysis_of_file(std::string_view name, Bytes content) {
    return analyze(dumps::import_file(
        {.name = std::string(name), .content = std::make_shared<const Bytes>(std::move(content))},
        name));
}

std::string hours_of_events(const Analysis& analysis) {
    std::vector<std::string> events;
    for (const Event& event : analysis.chronology.events) {
        std::vector<std::string> hours;
        for (const PowerOnHours hour :
             event.hours.candidates.value_or(std::vector<PowerOnHours>{})) {
            hours.push_back(std::to_string(hour.count()));
        }
        events.push_back(hours.empty() ? "no hour" : listed(hours, "or"));
    }
    return join(events, "; ");
}

std::string found_in(const Analysis& analysis, std::string_view code) {
    const auto finding = std::ranges::find(analysis.findings, code, &Finding::code);
    if (finding == analysis.findings.end()) {
        return "not found";
    }
    return finding->log && finding->page
               ? fmt::format("{} in {}, page {}", code, to_string(*finding->log), *finding->page)
               : std::string(code);
}

std::string about_error(const Event& event) {
    return fmt::format("error {}, hour {}, LBA {}, {}", event.number.value_or(0),
                       event.hours.recorded.value_or(PowerOnHours{}).count(),
                       event.lba.value_or(Lba{}).value,
                       event.failing_command ? event.commands.at(*event.failing_command).name
                                             : "command not shown");
}

// Written out from the layout of log 03h, without the simulator.
std::string read_fixed_page() {
    Bytes page(page_size);
    const auto put = [&](std::ptrdiff_t offset, std::string_view hex) {
        std::ranges::copy(from_hex(hex).value_or(Bytes{}), page.begin() + offset);
    };
    put(0, "01000100");
    put(76, "0000000800080c0e0b0d0040250090470100");
    put(94, "004000000f0c0e0b0d004051");
    put(125, "03274a");
    put(500, "0100");
    put(511, "f8");
    const Analysis analysis = analysis_of_file("gpl-03.bin", page);
    return about_error(analysis.chronology.events.at(0)) + ", checksum-mismatch " +
           found_in(analysis, "checksum-mismatch");
}

std::string read_fixed_text() {
    constexpr std::string_view text = R"(smartctl 7.3 2022-02-28 r5338 [x86_64-linux] (local build)

=== START OF INFORMATION SECTION ===
Device Model:     SIMULATED DW2000

=== START OF READ SMART DATA SECTION ===
SMART Error Log Version: 1
ATA Error Count: 1

Error 1 occurred at disk power-on lifetime: 2310 hours (96 days + 6 hours)
  After command completion occurred, registers were:
  ER ST SC SN CL CH DH
  -- -- -- -- -- -- --
  40 51 00 7b 56 34 e2  Error: UNC at LBA = 0x0234567b = 36984443

  Commands leading to the command that caused the error were:
  CR FR SC SN CL CH DH DC   Powered_Up_Time  Command/Feature_Name
  -- -- -- -- -- -- -- --  ----------------  --------------------
  c8 00 08 78 56 34 e2 00      09:40:30.044  READ DMA

)";
    return about_error(analysis_of_file("smartctl.txt", to_bytes(text)).chronology.events.at(0));
}

std::string refuse_non_evidence() {
    try {
        return hours_of_events(analysis_of_file("letter.txt", to_bytes("This is no log.\n")));
    } catch (const Failure& failure) {
        return fmt::format("refused with exit {}", static_cast<int>(failure.kind()));
    }
}

std::string change_one_byte() {
    sim::Sectors sectors = sim::SimulatedDrive{}.fail_read(Lba{900}).sectors();
    sectors.at(LogId::gpl(0x03)).at(2 * page_size + 505) ^= 1U;
    return found_in(analyze({sim::evidence_of(sectors)}), "checksum-mismatch");
}

std::string overflow_the_rings() {
    const Chronology chronology =
        analysis_of_steps("repeat 23: run 1h; fail-read 900+64").chronology;
    return fmt::format("errors {} to {}, the last from {} logs; {} overwritten",
                       chronology.events.at(0).number.value_or(0),
                       chronology.events.back().number.value_or(0),
                       chronology.events.back().sources.size(), chronology.gaps.at(0).count);
}

std::string bound_a_date() {
    const Calendar bounds = analysis_of_steps(
                                "first-power-on 2020-01-01T00:00:00Z\n"
                                "run 100h; acquire first; power-off 10d; run 50h; fail-read 900\n"
                                "power-off 20d; run 49h")
                                .chronology.events.at(0)
                                .calendar;
    return to_iso8601(bounds.earliest.value_or(UtcTime{})) + " to " +
           to_iso8601(bounds.latest.value_or(UtcTime{}));
}

std::string find_failing_command() {
    const Event event =
        analysis_of_steps("run 5h; fail-queued-read 900 later=3").chronology.events.at(0);
    return event.failing_command
               ? fmt::format("command {} of {}", *event.failing_command + 1, event.commands.size())
               : "not shown";
}

std::string find_nvme_sanitize() {
    const auto drive = sim::SimulatedNvmeDrive{}
                           .run_until(PowerOnHours{900})
                           .sanitize(sim::SanitizeAction::block_erase);
    const auto events = analyze({sim::evidence_of(drive.sectors())}).chronology.events;
    return std::ranges::count(events, EventKind::sanitize, &Event::kind) > 0 ? "shown"
                                                                             : "not shown";
}

std::string audit_random_drives() {
    sim::Tightness tightness;
    std::size_t untrue = 0;
    for (std::uint64_t seed = 1; seed <= 200; ++seed) {
        const sim::History history = sim::random_history(seed);
        untrue +=
            sim::audit(analysis_of_history(history), history.drive, history.readings, tightness)
                .size();
    }
    return counted(untrue, "untrue statement") + " about " + counted(tightness.analyses, "drive");
}

}  // namespace

std::span<const KnownAnswer> analysis_answers() {
    static constexpr auto table = std::to_array<KnownAnswer>({
        {"fixed-page", "A page of log 03h, written out byte by byte, is decoded.",
         "error 1, hour 18983, LBA 47446822415, READ DMA EXT, checksum-mismatch not found",
         read_fixed_page},
        {"fixed-text", "An error in smartctl's text is read.",
         "error 1, hour 2310, LBA 36984443, READ DMA", read_fixed_text},
        {"no-evidence", "A file that holds no log is refused.", "refused with exit 3",
         refuse_non_evidence},
        {"changed-byte", "One changed bit in page 2 of log 03h is reported.",
         "checksum-mismatch in gpl:03, page 2", change_one_byte},
        {"ring-overflow", "23 errors pass through logs that hold 5, 10 and 16.",
         "errors 8 to 23, the last from 3 logs; 7 overwritten", overflow_the_rings},
        {"hours-wrap", "Self-tests before and after the hour stamp wraps get their true hours.",
         "54440; 66989; 67306",
         [] {
             return hours_of_events(analysis_of_steps(
                 "run-until 54440h; self-test short; run-until 66989h; self-test short\n"
                 "run-until 67306h; self-test short; run-until 67346h"));
         }},
        {"hours-ambiguous", "A stamp that fits two hours is given both.", "1200 or 66736",
         [] {
             return hours_of_events(
                 analysis_of_steps("run-until 1200h; fail-read 900; run-until 70000h"));
         }},
        {"hours-filler", "A self-test stamped 0, after one in hour 29,700, is given no hour.",
         "29700; no hour",
         [] {
             return hours_of_events(analysis_of_steps(
                 "run-until 29700h; self-test short; run 9h; self-test short; restamp 0; run 38h"));
         }},
        {"date-bounds", "An error on 2020-01-17, between two acquisitions, is bounded by them.",
         "2020-01-07T05:00:00Z to 2020-02-06T07:00:03Z", bound_a_date},
        {"failing-command", "A queued read fails after three more commands were sent.",
         "command 1 of 4", find_failing_command},
        {"erase-attempt", "A refused SECURITY ERASE UNIT is reported.", "erase-command",
         [] {
             const Analysis analysis = analysis_of_steps("run 5h; command 0xf3; fail-command 0xf4");
             return found_in(analysis, "erase-command");
         }},
        {"no-false-alarm", "A freeze lock before an error is not called a password command.",
         "not found",
         [] {
             return found_in(analysis_of_steps("run 5h; command 0xf5; fail-read 900"),
                             "security-command");
         }},
        {"nvme-sanitize", "An NVMe drive's sanitize operation is in the chronology.", "shown",
         find_nvme_sanitize},
        {"random-drives",
         "Hours, dates, order, numbers and sources are held against the truth of random drives.",
         "0 untrue statements about 200 drives", audit_random_drives},
    });
    return table;
}

}  // namespace dw
