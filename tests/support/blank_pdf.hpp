#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

namespace dw::test {

// The least that can be signed, with a title that mimics a signature. A report would be mostly
// fonts.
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
