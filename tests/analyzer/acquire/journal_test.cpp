#include "analyzer/acquire/journal.hpp"

#include "analyzer/acquire/journal_file.hpp"
#include "formats/base/sha256.hpp"
#include "tests/analyzer/acquire/bench.hpp"
#include "tests/support/failure_of.hpp"
#include "tests/support/temp_folder.hpp"

namespace dw::test {
namespace {

std::string all_lines_of(const acquire::Journal& journal) {
    std::string text = journal_line(journal.opening);
    for (const acquire::Exchange& exchange : journal.exchanges) {
        text += journal_line(0, exchange.request) + journal_line(0, exchange.outcome);
    }
    for (const acquire::LogNote& note : journal.notes) {
        text += journal_line(note);
    }
    return text + join(journal.effects, "\n") + journal_line(journal.ending.value());
}

std::string hashed_line(const std::string& json) {
    return sha256_hex(as_bytes(json)) + " " + json + "\n";
}

}  // namespace

TEST_CASE("a journal reads back as it was written") {
    Bench ata(worn_drive({}));
    ata.opening = {.case_details = {.notes = "two\nlines, \"quoted\""},
                   .extra_logs = {LogId::gpl(0x80)}};
    Bench nvme(worn_nvme_drive());
    nvme.link.holds_event_context = true;
    for (Bench* bench : {&ata, &nvme}) {
        bench->run();
        const acquire::Journal read = acquire::parse_journal(bench->store.text, "journal");
        CHECK(read.damaged_lines == 0);
        CHECK(all_lines_of(read) == all_lines_of(bench->journal));
    }
}

TEST_CASE("a damaged line costs its own reply, and is never taken as the drive's bytes") {
    Bench bench(worn_drive({}));
    bench.run();
    std::string text = bench.store.text;
    SUBCASE("the reply") {
        text.at(text.find("\"data\":\"", text.find("\"smart:01\"")) + 40) ^= 1;
    }
    SUBCASE("its request") {
        text.at(text.find("\"smart:01\"") + 8) = '6';
    }
    bench.evidence = acquire::assemble_evidence(acquire::parse_journal(text, "journal"));
    CHECK(bench.log(LogId::smart(0x01)).bytes.empty());
    CHECK(bench.holds_all_of(LogId::gpl(0x03)));
    CHECK(bench.holds_all_of(LogId::smart(0x06)));
    CHECK_FALSE(bench.live().complete);
    CHECK(contains(bench.live().interruption, "damaged"));
}

TEST_CASE("what is no journal, or a later version's, is refused by name") {
    const auto refusal = [](const std::string& text) {
        return failure_of(FailureKind::unusable,
                          [&] { (void)acquire::parse_journal(text, "x.j"); });
    };
    CHECK(contains(refusal(""), "x.j is not the journal"));
    CHECK(contains(refusal("PK\3\4"), "x.j is not the journal"));
    CHECK(contains(refusal(hashed_line(R"({"format":"diskwitness-journal/2"})")), "journal/2"));
    CHECK(contains(refusal(journal_line(acquire::Opening{}) + hashed_line(R"({"entry":"note"})")),
                   "x.j, line 2: \"log\" is missing"));
}

TEST_CASE("a journal file is never replaced, nor sealed while it is being written") {
    const TempFolder folder;
    const auto path = acquire::journal_path(folder / "a.zip");
    {
        acquire::JournalFile file(path);
        file.reserve(5000);
        file.append(journal_line(acquire::Opening{.host = "lab"}));
        CHECK(folder.read("a.zip.journal").size() == 5000);
        CHECK(contains(failure_of(FailureKind::io, [&] { (void)acquire::read_journal(path); }),
                       "still running"));
    }
    CHECK(contains(failure_of(FailureKind::io, [&] { acquire::JournalFile{path}; }), "exists"));
    CHECK(acquire::read_journal(path).opening.host == "lab");
}

}  // namespace dw::test
