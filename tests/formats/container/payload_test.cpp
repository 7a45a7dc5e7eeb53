#include "formats/container/payload.hpp"

#include <doctest/doctest.h>

#include <set>
#include <tuple>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/manifest.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw {
namespace {

const UtcTime noon = parse_iso8601("2025-04-11T12:00:00Z").value();

SourceFile source_named(std::string name, std::string_view content) {
    return {.name = std::move(name), .content = std::make_shared<const Bytes>(to_bytes(content))};
}

Evidence live_evidence() {
    Evidence evidence;
    evidence.acquisition = {
        .case_details = {"2025/17", "A-1", "Test Examiner", "two\nlines, \"quoted\", 証拠"},
        .time = StatedTime{noon, "CST", StatedTime::By::examiner},
        .live = LiveAcquisition{.device = "/dev/sdx",
                                .host = "bench",
                                .kernel = "6.1",
                                .bridge = "USB",
                                .started = noon,
                                .ended = noon + std::chrono::seconds(4),
                                .interruption = "unplugged",
                                .clearing_logs = true,
                                .commands = {{"READ LOG EXT",
                                              LogId::gpl(3),
                                              {0x85, 0x09},
                                              noon,
                                              1200,
                                              "aborted",
                                              {0x72, 0x0b},
                                              512}},
                                .counters = {{"read commands", UINT64_MAX, std::nullopt}},
                                .effects = {"The drive was switched on."}},
        .images = {{"a.E01",
                    "imager",
                    {"c", "i", "e", "n"},
                    "laptop",
                    "model",
                    "serial",
                    4096,
                    StatedTime{noon, "", StatedTime::By::dump},
                    {{"md5", "00ff"}}}}};
    LogRecord log{.id = LogId::gpl(3), .note = "page 1 was refused"};
    log.bytes.add(0, Bytes(page_size, 1));
    log.bytes.add(2 * page_size, Bytes(page_size, 3));
    log.other_reads.emplace_back(Bytes(page_size, 9));
    put_log(evidence, log);
    put_log(evidence, {.id = LogId::smart(2), .availability = Availability::unsupported});
    put_log(evidence, {.id = LogId::smart(6),
                       .availability = Availability::unreadable,
                       .other_reads = {LogBytes(Bytes(page_size, 0))}});
    evidence.notices.push_back({.kind = Notice::Kind::transport_fault,
                                .log = LogId::smart(6),
                                .page = 0,
                                .text = "Zeros."});
    evidence.ata.smart_healthy = false;
    evidence.ata.native_max = Lba{0xffff'ffff'ffff};
    return evidence;
}

std::string refusal_after_edit(std::string_view from, std::string_view to) {
    Members payload = make_payload(live_evidence(), "test");
    std::string json(as_text(payload.at("data/acquisition.json")));
    REQUIRE(contains(json, from));
    payload["data/acquisition.json"] = to_bytes(json.replace(json.find(from), from.size(), to));
    try {
        return read_payload(payload, "a.zip").logs.empty() ? "empty" : "accepted";
    } catch (const Failure& failure) {
        CHECK(failure.kind() == FailureKind::unusable);
        return failure.what();
    }
}

TEST_CASE("all that a live acquisition recorded comes back") {
    const Evidence before = live_evidence();
    const Members payload = make_payload(before, "diskwitness 1");
    const Evidence after = read_payload(payload, "a.zip");

    CHECK(make_payload(after, "diskwitness 1") == payload);
    CHECK(after.acquisition.sealed_with == "diskwitness 1");
    CHECK(after.acquisition.case_details.notes == before.acquisition.case_details.notes);
    CHECK(after.acquisition.time->clock == noon);
    CHECK(after.acquisition.time->by == StatedTime::By::examiner);
    CHECK(after.acquisition.live->commands.at(0).sense == Bytes{0x72, 0x0b});
    CHECK(after.acquisition.live->counters.at(0).at_start == UINT64_MAX);
    CHECK_FALSE(after.acquisition.live->counters.at(0).at_end);
    CHECK(after.acquisition.images.at(0).hashes.at(0).value == "00ff");
    CHECK(after.notices.at(0).kind == Notice::Kind::transport_fault);
    CHECK(after.ata.smart_healthy == false);
    CHECK(after.ata.native_max == before.ata.native_max);
    REQUIRE(after.logs.size() == before.logs.size());
    for (const LogRecord& log : before.logs) {
        const LogRecord& back = *find_log(after, log.id);
        CHECK(back.availability == log.availability);
        CHECK(back.note == log.note);
        CHECK(back.bytes == log.bytes);
        CHECK(back.other_reads == log.other_reads);
    }
}

TEST_CASE("the sector folder holds only what the drive returned from offset 0") {
    const Members payload = make_payload(live_evidence(), "test");
    CHECK(payload.at("data/logs/gpl-03.bin") == Bytes(page_size, 1));
    CHECK(payload.at("data/extents/gpl-03.at-1024.bin") == Bytes(page_size, 3));
    CHECK(payload.at("data/extents/gpl-03.read-2.bin") == Bytes(page_size, 9));
    CHECK_FALSE(payload.contains("data/logs/smart-06.bin"));
}

TEST_CASE("a log with every other page unreadable stays within the limit on members") {
    LogRecord log{.id = LogId::gpl(3)};
    for (std::size_t page = 1; page < 2 * limits::members + 100; page += 2) {
        log.bytes.add(page * page_size, Bytes(page_size, static_cast<std::uint8_t>(page)));
    }
    Evidence evidence;
    put_log(evidence, log);
    const Members payload = make_payload(evidence, "test");
    CHECK(payload.size() < 20);
    CHECK(read_payload(payload, "a.zip").logs.at(0).bytes == log.bytes);
}

TEST_CASE("sources keep their bytes and names, in files that are safe and distinct") {
    Evidence evidence;
    for (const std::string& name : std::vector<std::string>{
             "dump.txt", "DUMP.TXT", "dump.txt", "2-dump.txt", "../../etc/passwd", "..", "", "-rf",
             "a\nb%0A\\c", "nul.txt", "ends.", "ディスク.txt", std::string(300, 'x')}) {
        evidence.sources.push_back(source_named(name, "content of " + name + "\r\n"));
    }
    evidence.sources.at(1).named_log = LogId::gpl(3);
    evidence.sources.at(1).drive = 4;
    evidence.sources.push_back({.name = "image.E01", .sha256 = "not kept"});

    const Members payload = make_payload(evidence, "test");
    std::set<std::string> folded;
    for (const auto& file : payload) {
        CHECK(is_safe_path(file.first));
        CHECK(file.first.size() < 128);
        CHECK(file.first.find_first_of(" %\\") == std::string::npos);
        CHECK(folded.insert(lower_case(file.first)).second);
    }
    CHECK(payload.contains("data/source/_nul.txt"));

    const Evidence after = read_payload(payload, "a.zip");
    REQUIRE(after.sources.size() == evidence.sources.size());
    for (std::size_t index = 0; index + 1 < after.sources.size(); ++index) {
        CHECK(after.sources[index].name == evidence.sources[index].name);
        CHECK(*after.sources[index].content == *evidence.sources[index].content);
    }
    CHECK(after.sources.at(1).named_log == LogId::gpl(3));
    CHECK(after.sources.at(1).drive == 4);
    CHECK(after.sources.back().content == nullptr);
}

TEST_CASE("an acquisition.json that does not fit its files is refused, with the cause") {
    const auto says = [](std::string_view from, std::string_view to, std::string_view cause) {
        const std::string message = refusal_after_edit(from, to);
        CHECK_MESSAGE(contains(message, cause), message);
    };
    says("acquisition/1", "acquisition/2", "A later diskwitness may read it");
    says("\"unsupported\"", "\"gone\"", "\"availability\" should be");
    says("\"size\": 512", "\"size\": 513", "does not hold");
    says("\"size\": 512", "\"size\": 511", "does not account for all of");
    says("\"offset\": 1024", "\"offset\": 100", "impossible offset");
    says("\"offset\": 1024", "\"offset\": 18446744073709551615", "impossible offset");
    says("data/extents/gpl-03.at-1024.bin", "data/logs/gpl-03.bin", "does not hold");
    says("\"source\": null", "\"source\": 0", "refers to source 0");
    says("\"smart:02\"", "\"smart:06\"", "lists the log smart:06 twice");
    says("\"page\": 0", "\"page\": 4294967296", "a smaller number");
    says("\"tool\"", "\"added_later\": [1], \"tool\"", "accepted");
}

TEST_CASE("a payload file that acquisition.json does not mention is refused") {
    Members payload = make_payload(live_evidence(), "test");
    payload["data/logs/smart-01.bin"] = {};
    CHECK_THROWS_WITH(std::ignore = read_payload(payload, "a.zip"),
                      "a.zip: data/acquisition.json does not account for all of "
                      "data/logs/smart-01.bin.");
}

}  // namespace
}  // namespace dw
