#include <doctest/doctest.h>
#include <fmt/core.h>

#include "formats/dumps/log_naming.hpp"
#include "tests/formats/dumps/captures.hpp"
#include "tests/support/simulated.hpp"

namespace dw::test {
namespace {

// As xxd -g1 prints it.
std::string hex_rows(const Bytes& bytes) {
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        text += at % 16 == 0 ? fmt::format("{:08x}:", at) : "";
        text += fmt::format(" {:02x}{}", bytes[at], at % 16 == 15 ? "  ab cd\n" : "");
    }
    return text;
}

LogBytes bytes_in(const Evidence& evidence) {
    return evidence.logs.at(0).bytes;
}

}  // namespace

TEST_CASE("a text column that looks like hex is not data") {
    const Bytes log = drive_with_errors(3).sectors().at(LogId::smart(0x01));
    CHECK(bytes_in(imported(hex_rows(log), "smart-01.txt")) == LogBytes(log));
}

TEST_CASE("a lost row leaves a hole, and moves nothing") {
    const Bytes log = drive_with_errors(3).sectors().at(LogId::gpl(0x03));
    for (const std::string_view offset : {"00000010:", "00000030:", "00000200:"}) {
        CAPTURE(offset);
        std::string text = hex_rows(log);
        const std::size_t row = text.find(offset);
        text.erase(row, text.find('\n', row) + 1 - row);
        const LogBytes read = bytes_in(imported(text, "gpl-03.txt"));
        CHECK(read.size() == log.size() - 16);
        CHECK(read.extents().size() == 2);
        CHECK(std::ranges::equal(read.extents().back().bytes,
                                 ByteSpan(log).subspan(read.extents().back().offset)));
    }
}

TEST_CASE("offsets that count words are not taken for bytes when the second row is lost") {
    std::string text;
    for (unsigned word = 0; word < 256; word += word == 0 ? 16 : 8) {
        text += fmt::format(" {:02x}     {:04x} 0000 0000 0000 0000 0000 0000 0000\n", word, word);
    }
    const LogBytes read = bytes_in(imported(text, "gpl-10.txt"));
    CHECK(read.extents().at(1).offset == 32);
    CHECK(read.extents().at(1).bytes.at(0) == 16);
    CHECK(read.end() == page_size);
}

TEST_CASE("a row cut within a byte keeps its whole bytes") {
    const Bytes log = drive_with_errors(3).sectors().at(LogId::smart(0x01));
    const std::string text = hex_rows(log);
    const std::string cut = text.substr(0, text.find("00000100:") + 9 + 5);
    CHECK(bytes_in(imported(cut, "smart-01.txt")) ==
          LogBytes(Bytes(log.begin(), log.begin() + 257)));
}

TEST_CASE("a file's name gives its log only where it is plain") {
    CHECK(dumps::log_in_file_name("gpl-03.bin.gz") == LogId::gpl(0x03));
    CHECK(dumps::log_in_file_name("sda_GPLog0x0C.hex") == LogId::gpl(0x0c));
    CHECK(dumps::log_in_file_name("smartlog_06.txt") == LogId::smart(0x06));
    CHECK(dumps::log_in_file_name("Z1_Ext_SMART_Comp_Error_Log_2024.bin") == LogId::gpl(0x03));
    CHECK(dumps::log_in_file_name("smart-data.hex") == LogId::smart_data());
    CHECK(dumps::log_in_file_name("nvme-smart-log.bin") == LogId::nvme(0x02));
    for (const std::string_view name : {"smart-2024.bin", "log3.bin", "smartctl.txt", "farmer.bin",
                                        "smart-01-02-2024.bin", "smart_12_Mar.bin"}) {
        CAPTURE(name);
        CHECK(!dumps::log_in_file_name(name));
    }
}

}  // namespace dw::test
