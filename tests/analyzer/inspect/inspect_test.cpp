#include <doctest/doctest.h>

#include <algorithm>

#include "analyzer/inspect/fields.hpp"
#include "analyzer/inspect/listing.hpp"
#include "analyzer/io/read.hpp"
#include "corpus/scenario/scenario.hpp"
#include "formats/base/text.hpp"
#include "tests/support/simulated.hpp"

namespace dw::test {
namespace {

constexpr LogId extended = LogId::gpl(0x03);

sim::Sectors every_log() {
    const std::string path = DISKWITNESS_SOURCE_DIR "/corpus/scenarios/every-log.scenario";
    return sim::play_scenario(read_text_file(path), path).drive.sectors();
}

std::string listing(const LogRecord& log, const Evidence& evidence = {}) {
    std::string text;
    list_log(evidence, log, std::nullopt, [&](std::string_view piece) { text += piece; });
    return text;
}

std::string listing(const sim::Sectors& sectors, LogId id) {
    const Evidence evidence = sim::evidence_of(sectors);
    return listing(*find_log(evidence, id), evidence);
}

}  // namespace

TEST_CASE("every byte of every log is in exactly one field, wherever the log is cut off") {
    for (const auto& entry : every_log()) {
        INFO(to_string(entry.first));
        for (const std::size_t size : {entry.second.size(), std::size_t{1}, std::size_t{101}}) {
            const LogBytes log(Bytes(entry.second.begin(),
                                     entry.second.begin() + static_cast<std::ptrdiff_t>(size)));
            std::size_t covered = 0;
            for (const Field& field : fields_of(entry.first, log, 0, SIZE_MAX)) {
                REQUIRE(field.offset == covered);
                REQUIRE(!field.amiss);
                covered += field.length;
            }
            CHECK(covered == size);
        }
    }
}

TEST_CASE("the ring logs leave no byte uninterpreted") {
    const sim::Sectors sectors = every_log();
    for (const LogId id : {LogId::smart(0x01), LogId::smart(0x02), extended, LogId::smart(0x06),
                           LogId::gpl(0x07), LogId::gpl(0x21), LogId::gpl(0x22)}) {
        const auto fields = fields_of(id, LogBytes(sectors.at(id)), 0, SIZE_MAX);
        CHECK(std::ranges::count(fields, Field::Kind::unread, &Field::kind) == 0);
    }
}

TEST_CASE("an entry's range gives its own fields, with their values") {
    const auto drive =
        drive_with_errors(4).run_until(PowerOnHours{66'781}).fail_read(Lba{3'000'000'123});
    const auto fields = fields_of(extended, LogBytes(drive.sectors().at(extended)), 516, 124);
    const auto value_at = [&](std::uint32_t offset) {
        const auto field = std::ranges::find(fields, offset, &Field::offset);
        return field == fields.end() ? "" : field->section + "|" + field->name + "|" + field->value;
    };
    CHECK(fields.front().offset == 516);
    CHECK(fields.back().offset + fields.back().length == 640);
    CHECK(value_at(600) == "slot 5, command 5|opcode|25h: READ DMA EXT");
    CHECK(value_at(607) == "slot 5, result|error|40h: UNC/WP");
    CHECK(value_at(610) == "slot 5, result|LBA (interleaved)|3,000,000,123");
    CHECK(value_at(638) == "slot 5, result|power-on hours|1,245");
}

TEST_CASE("a wrong checksum and reserved bytes that are not zero are marked") {
    sim::Sectors sectors = sim::SimulatedDrive{}.sectors();
    CHECK(!contains(listing(sectors, extended), "\n!"));
    CHECK(contains(listing(sectors, extended), "FFh, correct"));
    sectors.at(extended).at(505) = 0x2a;
    const std::string text = listing(sectors, extended);
    CHECK(contains(text, "\n!     502  00 00 00 2a 00 00 00 00  reserved"));
    CHECK(contains(text, "FFh, wrong: the other bytes give D5h"));
}

TEST_CASE("a reset is not named as a command") {
    const auto drive = sim::SimulatedDrive{}.hardware_reset().software_reset().fail_read(Lba{9});
    const std::string text = listing(drive.sectors(), LogId::smart(0x01));
    CHECK(contains(text, "hardware reset"));
    CHECK(contains(text, "software reset"));
    CHECK(!contains(text, "NOP"));
}

TEST_CASE("runs of empty, repeated and missing pages take one line each") {
    const Bytes bytes = sim::SimulatedDrive({.logs = {.extended = 900}}).sectors().at(extended);
    LogRecord log{.id = extended, .bytes = LogBytes(bytes)};
    log.bytes.add(1000 * page_size, Bytes(50 * page_size + 3, 0xff));
    const std::string text = listing(log);
    CHECK(contains(text, "slot 1 to slot 4"));
    CHECK(contains(text, "Pages 1 to 899: all zero.\n"));
    CHECK(contains(text, "Pages 900 to 999: not captured.\n"));
    CHECK(contains(text, "Pages 1001 to 1049: the same bytes as page 1000.\n"));
    CHECK(contains(text, "Page 1050 (only a part)"));
    CHECK(!contains(text, "SHA-256"));
}

TEST_CASE("a log without bytes says why") {
    const Evidence evidence{.sources = {{.name = "dump.txt"}}};
    CHECK(contains(
        listing({.id = extended, .basis = Basis::decoded, .source = 0, .line = 61}, evidence),
        "only another tool's reading of this log, in dump.txt from line 61."));
    CHECK(contains(listing({.id = extended, .availability = Availability::unreadable}),
                   "could not be read"));
}

TEST_CASE("a drive's text cannot reach the terminal, and a correction is named") {
    const sim::SimulatedDrive hostile({.model = "\x1b[2J\xff"});
    CHECK(contains(listing(hostile.sectors(), LogId::identify()), R"("\x1b[2J\xff")"));
    const auto odd = drive_with_errors(1, {.quirks = {.error_index_in_byte_1 = true}});
    CHECK(contains(listing(odd.sectors(), extended), "(index 0, corrected to index 1)"));
}

}  // namespace dw::test
