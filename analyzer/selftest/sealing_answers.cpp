#include <algorithm>
#include <array>

#include "analyzer/io/output.hpp"
#include "analyzer/pipeline/analyze.hpp"
#include "analyzer/pipeline/report_json.hpp"
#include "analyzer/report/folder.hpp"
#include "analyzer/selftest/known_answers.hpp"
#include "analyzer/signing/identity.hpp"
#include "analyzer/signing/openssl.hpp"
#include "analyzer/signing/sealed_container.hpp"
#include "analyzer/signing/signed_pdf.hpp"
#include "corpus/exhibit/exhibit.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

Bytes der_of(const Identity& identity) {
    return ssl::to_der(i2d_X509, ssl::certificates_in(as_bytes(identity.certificate)).at(0).get());
}

// A key that lives only in memory, so that no case signs with the lab's own.
struct TrialSeal {
    Identity identity = make_identity("diskwitness selftest");
    Signer signer = Signer::from_pem(identity.key, identity.certificate);
    Trust trust{.signers = {der_of(identity)}, .now = signer.certificate().not_before};
    Evidence evidence = sim::evidence_of(
        sim::SimulatedDrive{}.run_until(PowerOnHours{4000}).fail_read(Lba{123'456'789}));

    [[nodiscard]] Bytes container() const { return seal_container(evidence, &signer).zip; }

    [[nodiscard]] std::string report(ReportFormat format) const {
        const auto files =
            report_files(analyze({evidence}), {.formats = {format}}, &signer, trust.now);
        const auto file = std::ranges::find(files, file_name(format), &OutputFile::name);
        return file == files.end() ? "" : file->content;
    }
};

std::string verdict_in_words(const Verification& verification) {
    switch (verdict_of(verification)) {
        case Verdict::verified: return "verified";
        case Verdict::untrusted: return "signer not trusted";
        case Verdict::failed: break;
    }
    return "failed";
}

std::string reopen_container() {
    const TrialSeal trial;
    const Bytes zip = trial.container();
    const bool same = std::ranges::equal(open_container(zip, "trial").logs, trial.evidence.logs, {},
                                         &LogRecord::bytes, &LogRecord::bytes);
    return verdict_in_words(verify_container(zip, "trial", trial.trust)) +
           (same ? ", same bytes" : ", other bytes");
}

std::string alter_container() {
    const TrialSeal trial;
    Archive archive = read_archive(trial.container(), "trial");
    archive.members.at("data/logs/gpl-03.bin").at(126) ^= 1U;
    return verdict_in_words(verify_container(write_archive(archive), "trial", trial.trust));
}

std::string trust_another() {
    return verdict_in_words(verify_container(TrialSeal{}.container(), "trial", TrialSeal{}.trust));
}

std::string sign_pdf() {
    const TrialSeal trial;
    const std::string pdf = trial.report(ReportFormat::pdf);
    return verdict_in_words(verify_pdf(as_bytes(pdf), trial.trust)) + ", then " +
           verdict_in_words(verify_pdf(as_bytes(pdf + "% more\n"), trial.trust));
}

std::string reproduce_report() {
    const TrialSeal trial;
    const auto attached = attached_report_json(as_bytes(trial.report(ReportFormat::pdf)));
    const std::string json = report_json(analyze({trial.evidence}));
    return attached == json && trial.report(ReportFormat::json) == json ? "identical" : "different";
}

std::string find_fact_in_formats() {
    const TrialSeal trial;
    std::vector<std::string> holding;
    for (const ReportFormat format :
         {ReportFormat::txt, ReportFormat::html, ReportFormat::csv, ReportFormat::jsonl}) {
        const std::string text = trial.report(format);
        if (contains(text, "123456789") || contains(text, "123,456,789")) {
            holding.push_back(to_string(ReportFormats{format}));
        }
    }
    return listed(holding);
}

}  // namespace

std::span<const KnownAnswer> sealing_answers() {
    static constexpr auto table = std::to_array<KnownAnswer>({
        {"sha-256", "SHA-256 of \"abc\" is the value published with FIPS 180.",
         "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
         [] { return sha256_hex(as_bytes("abc")); }},
        {"container", "A sealed container verifies, and gives back its logs.",
         "verified, same bytes", reopen_container},
        {"container-altered", "One bit of a log in a container is changed.", "failed",
         alter_container},
        {"container-stranger", "A container is signed by another key with the same name.",
         "signer not trusted", trust_another},
        {"pdf-signature", "A signed PDF report is checked, then checked with a line appended.",
         "verified, then failed", sign_pdf},
        {"reproducible", "report.json is made twice, and taken from the PDF.", "identical",
         reproduce_report},
        {"report-formats", "An error's LBA is in each report and export.",
         "txt, html, csv and jsonl", find_fact_in_formats},
    });
    return table;
}

}  // namespace dw
