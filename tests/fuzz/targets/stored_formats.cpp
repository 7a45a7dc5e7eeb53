// The formats that diskwitness itself writes and reads back. Where a hash guards the content, the
// target makes it fit, or the fuzzer would never get past it.

#include <algorithm>

#include "analyzer/acquire/assemble.hpp"
#include "analyzer/acquire/procedure.hpp"
#include "analyzer/load/container.hpp"
#include "analyzer/pipeline/analyze.hpp"
#include "analyzer/pipeline/report_json.hpp"
#include "analyzer/signing/identity.hpp"
#include "analyzer/signing/sealed_container.hpp"
#include "analyzer/signing/signed_pdf.hpp"
#include "corpus/exhibit/exhibit.hpp"
#include "formats/base/manifest.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
#include "formats/container/payload.hpp"
#include "tests/fuzz/targets/target.hpp"
#include "tests/support/blank_pdf.hpp"

namespace dw::fuzz {
namespace {

constexpr std::string_view inventory_member = "data/acquisition.json";
constexpr std::size_t hash_and_space = 65;

// Answers every read from the sectors, and keeps the journal of it.
class JournalMaker : public acquire::Transport, public acquire::JournalStore {
public:
    explicit JournalMaker(sim::Sectors sectors) : sectors_(std::move(sectors)) {
        const bool nvme = sectors_.begin()->first.is_nvme();
        journal = acquire::run_procedure(*this, *this, {.device = "simulated"},
                                         {.protocol = nvme ? Protocol::nvme : Protocol::ata});
    }

    acquire::Reply send(const acquire::Command& command) override {
        const auto log = command.log() ? sectors_.find(*command.log()) : sectors_.end();
        if (log == sectors_.end()) {
            return {.scsi_status = 2, .nvme_status = 2};
        }
        Bytes data = log->second;
        data.resize(command.range().end());
        data.erase(data.begin(), data.end() - static_cast<std::ptrdiff_t>(command.range().length));
        return {.data = std::move(data)};
    }
    void reserve(std::size_t /*bytes*/) override {}
    void append(std::string_view line) override { unhashed += line.substr(hash_and_space); }

    std::string unhashed;
    acquire::Journal journal;

private:
    sim::Sectors sectors_;
};

sim::Sectors small_drive() {
    const sim::Logs few{.comprehensive = 0, .extended = 1, .statistics = false, .selective = false};
    return sim::SimulatedDrive({.logs = few})
        .run_until(PowerOnHours{9})
        .fail_read(Lba{9})
        .sectors();
}

const Evidence& live_evidence() {
    static const Evidence evidence =
        acquire::assemble_evidence(JournalMaker(small_drive()).journal);
    return evidence;
}

const Signer& trial_signer() {
    static const Signer signer = [] {
        const Identity identity = make_identity("Test Examiner");
        return Signer::from_pem(identity.key, identity.certificate);
    }();
    return signer;
}

void run_journal(ByteSpan input) {
    std::string text;
    for (const std::string_view line : split(as_text(input), '\n')) {
        text.append(line.empty() ? ""
                                 : sha256_hex(as_bytes(line)) + " " + std::string(line) + "\n");
    }
    text += as_text(input.last(std::min<std::size_t>(input.size(), 80)));  // a damaged line
    const acquire::Journal journal = acquire::parse_journal(text, "journal");
    Evidence evidence = acquire::assemble_evidence(journal);
    (void)make_payload(evidence, "fuzz");
    analyze_and_report({std::move(evidence)});
}

void run_container(ByteSpan input) {
    expect_harmless_text(describe(verify_container(input, "input", {}), "input"));
    analyze_and_report({load_container(input, "input")});
}

void run_inventory(ByteSpan input) {
    static const Members payload = make_payload(live_evidence(), "fuzz");
    Members members = payload;
    members.at(std::string(inventory_member)).assign(input.begin(), input.end());
    Evidence evidence = read_payload(std::move(members), "input");
    decode_logs(evidence);
    analyze_and_report({std::move(evidence)}, Rendering::every_text_format);
}

const Archive& signed_archive() {
    static const Archive archive =
        read_archive(seal_container(live_evidence(), &trial_signer()).zip, "seed");
    return archive;
}

// One member of a signed container is replaced, as its holder could do.
Target member_target(std::string name, const std::string& member) {
    const auto run = [member](ByteSpan input) {
        Archive archive = signed_archive();
        archive.members.at(member).assign(input.begin(), input.end());
        expect_harmless_text(
            describe(verify_container(write_archive(archive), "input", {}), "input"));
    };
    return {std::move(name), run,
            [member] { return std::vector<Bytes>{signed_archive().members.at(member)}; }};
}

void run_pdf(ByteSpan input) {
    expect_harmless_text(describe(verify_pdf(input, {}), "input"));
    (void)attached_report_json(input);
}

std::vector<Bytes> pdf_seeds() {
    const std::string blank = test::blank_pdf();
    return {to_bytes(finish_pdf(blank, "{}\n", &trial_signer())),
            to_bytes(finish_pdf(blank, "{}\n", nullptr))};
}

void run_report_header(ByteSpan input) {
    const ReportHeader header = header_of_report(as_text(input), "input");
    (void)report_json(analyze({live_evidence()}, header.options));
}

std::vector<Bytes> report_seeds() {
    const AnalysisOptions options{.anchors = {{PowerOnHours{3}, UtcTime{std::chrono::years{40}}}},
                                  .timezone = "+02:00",
                                  .case_details = {"1", "2", "Test Examiner", "none"}};
    return {to_bytes(report_json(analyze({sim::evidence_of(small_drive())}, options)))};
}

}  // namespace

std::vector<Target> stored_format_targets() {
    return {
        {"journal", run_journal,
         [] {
             return std::vector{
                 to_bytes(JournalMaker(small_drive()).unhashed),
                 to_bytes(JournalMaker(sim::SimulatedNvmeDrive{}.sectors()).unhashed)};
         }},
        {"container", run_container,
         [] {
             return std::vector{write_archive(signed_archive()),
                                seal_container(live_evidence(), nullptr).zip};
         }},
        {"container-inventory", run_inventory,
         [] {
             return std::vector<Bytes>{signed_archive().members.at(std::string(inventory_member))};
         }},
        member_target("container-manifest", std::string(manifest_file)),
        member_target("container-signature", "signatures/1.p7s"),
        {"pdf", run_pdf, pdf_seeds},
        {"report-header", run_report_header, report_seeds},
    };
}

}  // namespace dw::fuzz
