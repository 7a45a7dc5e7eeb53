#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

#include "analyzer/signing/identity.hpp"
#include "analyzer/signing/verification.hpp"
#include "tests/support/temp_folder.hpp"

namespace dw::test {

struct Person {
    explicit Person(const std::string& name)
        : identity(make_identity(name)),
          signer(Signer::from_pem(identity.key, identity.certificate)),
          trust{.signers = read_certificates(TempFolder().write("c.pem", identity.certificate))} {}

    Identity identity;
    Signer signer;
    Trust trust;  // in this person alone
};

inline std::string blank_pdf() {
    const std::vector<std::string> objects{
        "<< /Type /Catalog /Pages 2 0 R >>", "<< /Type /Pages /Kids [ 3 0 R ] /Count 1 >>",
        "<< /Type /Page /Parent 2 0 R /MediaBox [ 0 0 595 842 ] /Resources << >> >>",
        R"(<< /Title (9 0 obj\n<< /ByteRange [ 0 9999999999 9999999999 9999999999 ] <00>) >>)"};
    std::string pdf = "%PDF-1.4\n";
    std::string table = "xref\n0 5\n0000000000 65535 f \n";
    for (std::size_t index = 0; index < objects.size(); ++index) {
        table += fmt::format("{:010} 00000 n \n", pdf.size());
        pdf += fmt::format("{} 0 obj\n{}\nendobj\n", index + 1, objects[index]);
    }
    return fmt::format("{}{}trailer\n<< /Size 5 /Root 1 0 R /Info 4 0 R >>\nstartxref\n{}\n%%EOF\n",
                       pdf, table, pdf.size());
}

}  // namespace dw::test
