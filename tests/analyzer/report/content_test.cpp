// What a report says about drives with known histories.

#include "analyzer/report/compose.hpp"
#include "analyzer/report/summary.hpp"
#include "analyzer/signing/identity.hpp"
#include "corpus/simulator/nvme/drive.hpp"
#include "tests/analyzer/report/reports.hpp"

namespace dw::test {
namespace {

using namespace std::chrono_literals;
using sim::SimulatedDrive;

SimulatedDrive drive_with_one_log() {
    return SimulatedDrive({.logs = {.summary = false, .comprehensive = 0, .extended = 1}});
}

Evidence with_error_log(Availability availability) {
    sim::Snapshot snapshot = drive_with_one_log().run_until(100h).snapshot();
    snapshot.sectors.erase(LogId::gpl(0x03));
    Evidence evidence = sim::evidence_of(snapshot);
    put_log(evidence, {.id = LogId::gpl(0x03), .availability = availability});
    return evidence;
}

std::vector<doc::Chart> charts_in(const Analysis& analysis) {
    const doc::Document document = doc::compose({analysis, {}, nullptr, std::string(64, '0')});
    std::vector<doc::Chart> charts;
    for (const doc::Section& section : document.sections) {
        for (const doc::Block& block : section.blocks) {
            if (const auto* chart = std::get_if<doc::Chart>(&block)) {
                charts.push_back(*chart);
            }
        }
    }
    return charts;
}

}  // namespace

TEST_CASE("only a log that was read and is empty reads as no errors") {
    check_says(words_of(analysis_of(drive_with_one_log().run_until(100h))),
               "Its error log counts no errors");
    for (const auto& [availability, reason] :
         {std::pair{Availability::unsupported, "the drive does not keep the"},
          {Availability::unreadable, "log could not be read"},
          {Availability::not_attempted, "log was not captured"}}) {
        const Analysis analysis = analyze({with_error_log(availability)});
        for (const std::string& text : {words_of(analysis), unwrapped(terminal_summary(analysis)),
                                        file_of(analysis, ReportFormat::csv)}) {
            check_says(text, "Whether it recorded any errors cannot be said");
            check_says(text, reason);
            CHECK_FALSE(contains(text, "counts no errors"));
        }
    }
}

TEST_CASE("an empty log does not speak for one that could not be read") {
    sim::Snapshot snapshot = SimulatedDrive{}.run_until(100h).snapshot();
    snapshot.sectors.erase(LogId::gpl(0x03));
    Evidence evidence = sim::evidence_of(snapshot);
    put_log(evidence, {.id = LogId::gpl(0x03), .availability = Availability::unreadable});
    check_says(words_of(analyze({evidence})),
               "Note that the extended comprehensive error log could not be read.");
}

TEST_CASE("a date is given as a bound, and overwritten errors as a gap") {
    SimulatedDrive drive = drive_with_one_log().run_until(48h);
    for (std::uint64_t i = 0; i < 6; ++i) {
        drive.fail_read(Lba{9000 + 8 * i});
    }
    const Analysis analysis = analysis_of(drive.run_until(72h));
    const std::string text = words_of(analysis);
    check_says(text, "It has counted 6 errors, and the evidence holds the details of 4.");
    check_says(text, "is from hour 48. It happened no later than 3 January 2012 at 01:00:00 UTC");
    check_says(text, "... " + analysis.chronology.gaps.at(0).description);
    check_says(text, "Error 6: " + analysis.chronology.events.back().description);
    check_says(file_of(analysis, ReportFormat::csv), "\r\n,gap,");
}

TEST_CASE("a saturated count is a least figure") {
    const SimulatedDrive drive = SimulatedDrive({.earlier_errors = 70'000}).fail_link(Lba{64});
    check_says(words_of(analysis_of(drive)), "at least 65,535 errors");
}

TEST_CASE("an ambiguous hour is given, and drawn, both ways") {
    const Analysis analysis =
        analysis_of(SimulatedDrive{}.run_until(2'601h).fail_read(Lba{900}).run_until(74'963h));
    check_says(words_of(analysis), "hour 2,601 or 68,137; nothing shows which");
    const doc::Chart::Lane lane = charts_in(analysis).at(0).lanes.at(0);
    REQUIRE(lane.marks.size() == 2);
    CHECK(lane.marks[1].at == doctest::Approx(68'137.0 / 74'963));
    CHECK(lane.spans.size() == 1);
}

TEST_CASE("the second picture puts an error at its place on the drive") {
    const SimulatedDrive drive =
        SimulatedDrive({.sectors = 4000}).run_until(9h).fail_read(Lba{1000});
    CHECK(charts_in(analysis_of(drive)).at(1).lanes.at(0).marks.at(0).at == doctest::Approx(0.25));
}

TEST_CASE("a bound that rests on the examiner's anchor says so wherever it is shown") {
    const SimulatedDrive drive = SimulatedDrive{}.run_until(10h).fail_read(Lba{9}).run_until(20h);
    const Analysis analysis =
        analysis_of(SimulatedDrive(drive).power_cycle(900h), {.anchors = {{20h, drive.now()}}});
    check_says(words_of(analysis), "By a date that the examiner supplied");
    check_says(words_of(analysis), "* rests on a date that the examiner supplied");
    check_says(file_of(analysis, ReportFormat::jsonl), "derived from the examiner's anchor");
}

TEST_CASE("events with no date are counted, not exported under an invented one") {
    const Analysis analysis =
        analyze({sim::evidence_of(SimulatedDrive{}.run_until(5h).fail_read(Lba{9}).sectors())});
    const std::vector<OutputFile> files = report_files(
        analysis, {.formats = {ReportFormat::txt, ReportFormat::jsonl}}, nullptr, UtcTime{});
    check_says(unwrapped(files.at(0).content), "Left out for want of one: 1 of 1 event.");
    CHECK(files.at(1).content.empty());
}

TEST_CASE("a firmware correction is named, with both readings") {
    const Analysis analysis = analysis_of(
        SimulatedDrive({.quirks = {.plain_lba_order = true}}).fail_read(Lba{487'129'288}));
    const ata::Correction& correction = analysis.acquisitions[0].evidence.ata.corrections.at(0);
    for (const std::string& part :
         {std::string("plain-lba-order"), correction.face_value, correction.corrected}) {
        check_says(words_of(analysis), part);
    }
}

TEST_CASE("a finding comes with its rule, its nature and its innocent explanations") {
    const std::string text = words_of(analysis_of(SimulatedDrive({.hidden_by_hpa = 2048})));
    const FindingRule& rule = finding_rule("hidden-area");
    for (const std::string_view part : {rule.title, rule.rule, rule.innocent}) {
        check_says(text, std::string(part));
    }
    check_says(text, "Attention, observation");
    check_says(text, "How common");
}

TEST_CASE("two acquisitions are compared, and an event between them has both bounds") {
    SimulatedDrive drive = SimulatedDrive{}.run_until(100h);
    const Evidence seized = sim::evidence_of(drive);
    drive.power_cycle(500h).run_until(130h).write(Lba{0}).fail_read(Lba{900}).run_until(140h);
    const Analysis analysis = analyze({seized, sim::evidence_of(drive)});
    const std::string text = words_of(analysis);
    check_says(text, "What changed between readings? " + analysis.comparisons.at(0).conclusion);
    check_says(text, "100 140 +40");
    check_says(text, "no earlier than");
    check_says(text, "#2 gpl:03, byte 4");
    check_says(file_of(analysis, ReportFormat::body), "Earliest possible time (derived)");
}

TEST_CASE("a live acquisition and a linked image are set out") {
    Evidence evidence = sim::evidence_of(SimulatedDrive{});
    evidence.acquisition.live = {
        .bridge = "Example Blocker",
        .interruption = "the drive was unplugged",
        .commands = {{.name = "IDENTIFY DEVICE", .cdb = {0x85, 0xec}, .status = "ok"}},
        .counters = {{"power cycles", 7, 8}},
        .effects = {"The stream logs were left."}};
    evidence.acquisition.images = {{.name = "disk.E01", .hashes = {{"md5", "0123abcd"}}}};
    const std::string text = words_of(analyze({evidence}));
    for (const char* part : {"Example Blocker", "incomplete. The drive was unplugged.",
                             "Commands sent to the drive", "85ec", "Power cycles 7 8 yes",
                             "The stream logs were left.", "disk.E01", "(md5) 0123abcd"}) {
        check_says(text, part);
    }
}

TEST_CASE("an NVMe report speaks of NVMe alone") {
    const std::string text = words_of(analyze({sim::evidence_of(
        sim::SimulatedNvmeDrive{}.run_until(900h).self_test().refuse_admin_command().snapshot())}));
    check_says(text, "Refusals are common, and harmless");
    check_says(text, "NVMe logs have no checksums");
    for (const char* word : {"ATA", "65,535", "five commands", "valid checksum"}) {
        CHECK_MESSAGE(!contains(text, word), word);
    }
}

TEST_CASE("an NVMe erase with no hour of its own is shown as a range") {
    const Analysis analysis = analyze({sim::evidence_of(sim::SimulatedNvmeDrive{}
                                                            .run_until(1'000h)
                                                            .power_cycle()
                                                            .run_until(1'200h)
                                                            .format(sim::FormatErase::crypto)
                                                            .run_until(1'500h)
                                                            .power_cycle()
                                                            .run_until(2'000h)
                                                            .snapshot())});
    check_says(file_of(analysis, ReportFormat::csv), ",1000 to 1500,");
    check_says(words_of(analysis), "to 1,500");
    const doc::Chart::Span band = charts_in(analysis).at(0).lanes.at(0).spans.at(0);
    CHECK(band.from == doctest::Approx(0.5));
    CHECK(band.to == doctest::Approx(0.75));
}

TEST_CASE("the first page never names an erase command without its outcome") {
    const std::string text = words_of(analysis_of(SimulatedDrive{}.refuse({.opcode = 0xf4})));
    check_says(text.substr(0, text.find("Contents")),
               "but not that it succeeded: SECURITY ERASE UNIT ended in an error.");
}

TEST_CASE("bytes that are not believable are never quoted as a command") {
    const Analysis analysis = analysis_of(SimulatedDrive{}.log_entry(
        {{.opcode = 0x01}, {.opcode = 0x02}, {.opcode = 0x04}, {.opcode = 0xf1}},
        {.error = 0xff, .status = 0xfe}));
    REQUIRE_FALSE(analysis.chronology.events.at(0).implausible.empty());
    check_says(words_of(analysis), "nothing there is believable");
    for (const ReportFormat format : {ReportFormat::txt, ReportFormat::html, ReportFormat::csv}) {
        CHECK_FALSE(contains(file_of(analysis, format), "SET PASSWORD"));
    }
}

TEST_CASE("the report says who vouches for its signer") {
    const Analysis analysis = analysis_of(SimulatedDrive{});
    check_says(words_of(analysis), "The report is unsigned");
    const Identity identity = make_identity("Test Examiner");
    const Signer signer = Signer::from_pem(identity.key, identity.certificate);
    check_says(words_of(analysis, &signer), "nobody vouches for that name");
    check_says(words_of(analysis, &signer), signer.certificate().fingerprint);
}

}  // namespace dw::test
