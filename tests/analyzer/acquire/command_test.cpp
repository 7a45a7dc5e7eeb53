#include "analyzer/acquire/command.hpp"

#include <stdexcept>
#include <type_traits>

#include "analyzer/acquire/preflight.hpp"
#include "analyzer/acquire/rehearsal.hpp"
#include "analyzer/io/read.hpp"
#include "tests/analyzer/acquire/bench.hpp"

namespace dw::test {
namespace {

using acquire::Command;
using acquire::Operation;

static_assert(!std::is_default_constructible_v<Command> && !std::is_aggregate_v<Command>);

std::string hex_of(const Command& command) {
    return to_hex(command.block());
}

}  // namespace

TEST_CASE("ATA commands are laid out as ATA PASS-THROUGH asks") {
    CHECK(hex_of(Command::read(LogId::identify(), {}, {})) == "85080e0000000100000000000000ec00");
    CHECK(hex_of(Command::read(LogId::smart(0x02), {0, 51 * page_size}, {})) ==
          "85080e00d500330002004f00c200b000");
    CHECK(hex_of(Command::read(LogId::gpl(0x03), {0x1234 * page_size, 0x102 * page_size}, {})) ==
          "85090e00000102000312340000002f00");
    CHECK(hex_of(Command::of(Operation::get_native_max_ext, {})) ==
          "85072000000000000000000000407800");
    CHECK(hex_of(Command::of(Operation::smart_return_status, {.twelve_byte = true})) ==
          "a10620da00004fc200b00000");
}

TEST_CASE("an NVMe log is asked for in dwords, with its events retained") {
    const Command command = Command::read(LogId::nvme(0x0d), {8192, 4096}, {.retain_events = true});
    const ByteView block(command.block());
    CHECK(block.u32(0) == 0x02);
    CHECK(block.u32(4) == 0xffffffff);
    CHECK(block.u32(40) == 0x03ff800d);
    CHECK(block.u64(48) == 8192);
}

TEST_CASE("no log address can turn a read into anything else") {
    SimulatedLink link(worn_drive().snapshot());
    for (unsigned number = 0; number <= 0xff; ++number) {
        const auto address = static_cast<std::uint8_t>(number);
        for (const LogId log : {LogId::gpl(address), LogId::smart(address), LogId::nvme(address)}) {
            if (acquire::may_read(log)) {
                link.send(Command::read(log, {}, {}));
                CHECK(link.asked.back().log == log);
            } else {
                CHECK_THROWS_AS((void)Command::read(log, {}, {}), std::invalid_argument);
            }
        }
    }
    CHECK_FALSE(acquire::may_read(LogId::gpl(0xe1)));
    CHECK_FALSE(acquire::may_read(LogId::smart(0x21)));
    CHECK_FALSE(acquire::may_read(LogId::nvme(0x04)));
}

TEST_CASE("what a command cannot express is refused, not cut to fit") {
    const auto read = [](LogId log, acquire::Range range, bool twelve = false) {
        (void)Command::read(log, range, {.twelve_byte = twelve});
    };
    CHECK_THROWS_AS(read(LogId::gpl(0x03), {}, true), std::invalid_argument);
    CHECK_THROWS_AS(read(LogId::gpl(0x03), {0, 0}), std::invalid_argument);
    CHECK_THROWS_AS(read(LogId::gpl(0x03), {0x10000 * page_size}), std::invalid_argument);
    CHECK_THROWS_AS(read(LogId::smart(0x02), {page_size}), std::invalid_argument);
    CHECK_THROWS_AS(read(LogId::smart(0x04), {0, 256 * page_size}), std::invalid_argument);
    CHECK_THROWS_AS((void)Command::of(Operation::read_log_ext, {}), std::invalid_argument);
}

TEST_CASE("the investigator's guide lists exactly the allow-list") {
    std::vector<std::string> expected;
    for (const acquire::AllowedCommand& command : acquire::allow_list()) {
        CHECK(&acquire::allowed_command(command.operation) == &command);
        expected.push_back(join({"", command.protocol == Protocol::ata ? "ATA" : "NVMe",
                                 std::string(command.name), to_hex({&command.opcode, 1}),
                                 to_hex({&command.selector, 1}), std::string(command.effect), ""},
                                " | "));
        expected.back() = trim(expected.back());
    }
    std::vector<std::string> documented;
    const std::string guide = read_text_file(DISKWITNESS_DOCS "/investigator.md");
    for (const std::string_view line : split(guide, '\n')) {
        if (line.starts_with("| ATA |") || line.starts_with("| NVMe |")) {
            documented.emplace_back(line);
        }
    }
    CHECK(join(documented, "\n") == join(expected, "\n"));
}

TEST_CASE("a dry run names every log that a real run asks for, in the same order") {
    const auto check = [](Bench& bench, Protocol protocol) {
        bench.target.protocol = protocol;
        bench.run();
        const auto planned = acquire::rehearse(protocol, bench.opening);
        auto step = planned.begin();
        for (const acquire::Exchange& sent : bench.journal.exchanges) {
            step = std::find_if(step, planned.end(), [&](const acquire::Request& request) {
                return request.operation == sent.request.operation &&
                       request.log == sent.request.log;
            });
            REQUIRE(step != planned.end());
        }
    };
    Bench ata(worn_drive());
    ata.opening.clearing_logs = true;
    check(ata, Protocol::ata);
    Bench nvme(worn_nvme_drive());
    check(nvme, Protocol::nvme);
}

TEST_CASE("--log takes addresses and ranges, but nothing that reading changes") {
    using acquire::parse_extra_logs;
    CHECK(parse_extra_logs("gpl:80-9f", false).size() == 32);
    CHECK(parse_extra_logs("SMART:A0", false) == std::vector{LogId::smart(0xa0)});
    CHECK(parse_extra_logs("gpl:21", true) == std::vector{LogId::gpl(0x21)});
    for (const char* text : {"gpl:21", "gpl:0f-11", "gpl:e1", "nvme:04", "identify", "80",
                             "gpl:9f-80", "gpl:80-100", "gpl:80-", ""}) {
        CHECK_THROWS_AS((void)parse_extra_logs(text, false), std::invalid_argument);
    }
    CHECK_THROWS_AS((void)parse_extra_logs("smart:22", true), std::invalid_argument);
}

}  // namespace dw::test
