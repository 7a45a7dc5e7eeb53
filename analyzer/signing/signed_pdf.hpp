#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "analyzer/signing/signer.hpp"
#include "analyzer/signing/verification.hpp"

namespace dw {

// How the signature's object begins. Text cannot imitate it: qpdf escapes a newline in a string.
inline constexpr std::string_view pdf_signature_opening = " 0 obj\n<< /ByteRange [";

// Attaches report.json to a drawn PDF, and adds a PAdES signature over the whole file.
[[nodiscard]] std::string finish_pdf(std::string_view pdf, std::string_view report_json,
                                     const Signer* signer);

[[nodiscard]] bool looks_like_pdf(ByteSpan bytes);

// Any byte outside the signed range is a problem. Never throws for what the bytes hold.
[[nodiscard]] Verification verify_pdf(ByteSpan pdf, const Trust& trust);

// Nothing if the PDF cannot be read or has no such attachment.
[[nodiscard]] std::optional<std::string> attached_report_json(ByteSpan pdf);

}  // namespace dw
