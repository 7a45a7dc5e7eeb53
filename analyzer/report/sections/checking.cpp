// Who signed the report, and how a stranger can check it.

#include <fmt/core.h>

#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/wording.hpp"

namespace dw::doc {
namespace {

Fields signer_fields(const Material& material) {
    Fields fields;
    if (const CertificateSummary* const signer = material.signer) {
        add_field(fields, "Signer", signer->subject);
        add_field(fields, "Certificate issued by",
                  signer->self_signed
                      ? "The signer (self-signed), so nobody vouches for the name. Confirm the "
                        "fingerprint with the signer by another route."
                      : signer->issuer);
        add_field(
            fields, "Certificate valid",
            fmt::format("{} to {}", day_text(signer->not_before), day_text(signer->not_after)));
        add_field(fields, "Fingerprint (SHA-256)", signer->fingerprint, true);
        add_field(fields, "Time stamp",
                  "None when this was written, so nothing here proves when it was signed. One can "
                  "be added to the folder later, and \"diskwitness verify\" then shows it.");
    } else {
        add_field(fields, "Signer", "None. The hashes show accidental damage, but not forgery.");
    }
    add_field(fields, "Hash of report.json", material.json_hash, true);
    return fields;
}

}  // namespace

Blocks checking_section(const Material& material) {
    const bool is_signed = material.signer != nullptr;
    Blocks blocks{signer_fields(material)};
    if (is_signed) {
        blocks.emplace_back(Paragraph{
            "Get the certificate from the signer or its issuer, not from whoever sent you this "
            "report, and save it outside the report's folder. Then, inside that folder, check the "
            "signature and every file:"});
        blocks.emplace_back(Shell{{"diskwitness verify . --trust ../signer.pem"}});
    }
    blocks.emplace_back(
        Paragraph{is_signed ? "The check needs no trust in this program. Standard tools do the "
                              "same, and the folder's VERIFY.txt gives them in full:"
                            : "Inside the report's folder, this checks the hash of each file:"});
    Shell stock{{"sha256sum --strict -c manifest-sha256.txt"}};
    if (is_signed) {
        stock.lines.emplace_back("openssl cms -verify -binary -purpose any -inform DER \\");
        stock.lines.emplace_back("    -in manifest.p7s -content manifest-sha256.txt \\");
        stock.lines.emplace_back("    -CAfile ../signer.pem -no-CApath -no-CAstore \\");
        stock.lines.emplace_back("    -partial_chain -out /dev/null");
    }
    blocks.emplace_back(std::move(stock));
    const ReportFormats& formats = material.settings.formats;
    if (!formats.contains(ReportFormat::json) && !formats.contains(ReportFormat::pdf)) {
        blocks.emplace_back(
            Note{"This folder lacks report.json. With the evidence, the same version and the same "
                 "options, \"diskwitness analyze --json\" prints it, with the hash given above."});
        return blocks;
    }
    blocks.emplace_back(Paragraph{
        "With the evidence and the same version, this works the results out again and compares "
        "them with report.json, byte for byte:"});
    blocks.emplace_back(Shell{{fmt::format("diskwitness verify .{} --reproduce EVIDENCE",
                                           is_signed ? " --trust ../signer.pem" : "")}});
    if (is_signed && formats.contains(ReportFormat::pdf)) {
        blocks.emplace_back(
            Note{"The file report.pdf also carries a signature of its own, which "
                 "PDF readers show, and has report.json attached."});
    }
    return blocks;
}

}  // namespace dw::doc
