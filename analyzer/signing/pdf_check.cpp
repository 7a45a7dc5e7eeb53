// A PDF is checked as bytes, without being parsed. If the signature covers every byte but its own
// digits, nothing in the file can come from anyone but the signer, however a viewer reads it.

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/signing/signed_data.hpp"
#include "analyzer/signing/signed_pdf.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw {
namespace {

constexpr std::string_view range_closing = "] /Contents ";

struct SignedRange {
    std::size_t gap_start = 0;  // at the "<" of the signature's digits
    std::size_t gap_end = 0;    // after their ">"
    std::size_t end = 0;
};

[[noreturn]] void refuse_pdf(const std::string& sentence) {
    throw Failure(FailureKind::altered, sentence);
}

SignedRange read_signed_range(std::string_view pdf, std::size_t at) {
    const std::size_t close = pdf.substr(at, 128).find(range_closing);
    std::vector<std::uint64_t> numbers;
    for (const std::string_view word :
         split(pdf.substr(at, std::min<std::size_t>(close, 128)), ' ')) {
        if (!word.empty()) {
            numbers.push_back(parse_unsigned(word).value_or(UINT64_MAX));
        }
    }
    if (close == std::string_view::npos || numbers.size() != 4 || numbers[0] != 0 ||
        numbers[1] != at + close + range_closing.size() || numbers[2] < numbers[1] + 2) {
        refuse_pdf("The PDF was altered or saved again: its signature does not cover all of it.");
    }
    if (numbers[2] > pdf.size() || numbers[3] > pdf.size() - numbers[2]) {
        refuse_pdf("The PDF was altered: it is shorter than what was signed.");
    }
    return {.gap_start = numbers[1], .gap_end = numbers[2], .end = numbers[2] + numbers[3]};
}

// The gap is not signed, so it may hold nothing but the signature and the zeros that pad it.
Bytes signature_in_gap(std::string_view gap) {
    const std::string_view digits = gap.substr(1, gap.size() - 2);
    Bytes der = from_hex(digits).value_or(Bytes());
    const unsigned char* next = der.data();
    const ssl::Cms cms(
        der.empty() ? nullptr : d2i_CMS_ContentInfo(nullptr, &next, static_cast<long>(der.size())));
    const auto size = static_cast<std::size_t>(next - der.data());
    if (!cms || fmt::format("<{}>", to_hex(der)) != gap ||
        !ByteView(der).sub(size, der.size() - size).all_zero()) {
        refuse_pdf("The PDF's signature was altered or blanked.");
    }
    der.resize(size);
    return der;
}

// PAdES keeps the signer's clock beside the signature, as "/M (D:20250411033945Z)".
std::optional<UtcTime> pdf_signing_time(std::string_view after_gap) {
    constexpr std::string_view key = "/M (D:";
    const std::size_t at = after_gap.substr(0, 128).find(key);
    if (at == std::string_view::npos || after_gap.size() < at + key.size() + 15) {
        return std::nullopt;
    }
    const std::string_view time = after_gap.substr(at + key.size(), 15);
    return parse_iso8601(fmt::format("{}-{}-{}T{}:{}:{}", time.substr(0, 4), time.substr(4, 2),
                                     time.substr(6, 2), time.substr(8, 2), time.substr(10, 2),
                                     time.substr(12)));
}

void check_pdf(std::string_view pdf, const Trust& trust, Verification& result) {
    // The first: a later signature is part of something appended.
    const std::size_t opening = pdf.find(pdf_signature_opening);
    if (opening == std::string_view::npos) {
        if (contains(pdf, "/ByteRange")) {
            refuse_pdf(
                "The PDF's signature is not as diskwitness writes it: another program "
                "made this file, or saved it again.");
        }
        return;
    }
    const SignedRange range = read_signed_range(pdf, opening + pdf_signature_opening.size());
    if (range.end < pdf.size()) {
        result.problems.push_back(fmt::format(
            "The PDF was altered: it has {} appended after the part that was signed. What a "
            "viewer shows may not be what was signed.",
            counted(pdf.size() - range.end, "byte")));
    }
    const std::string_view tail = pdf.substr(range.gap_end, range.end - range.gap_end);
    const std::string covered = std::string(pdf.substr(0, range.gap_start)).append(tail);
    const SignedData signature = SignedData::detached(
        signature_in_gap(pdf.substr(range.gap_start, range.gap_end - range.gap_start)),
        "The PDF's signature", as_bytes(covered), "The PDF");
    result.signatures.push_back(judge_signer(
        signature, {.file = "in the PDF", .claimed_time = pdf_signing_time(tail)}, trust));
}

}  // namespace

bool looks_like_pdf(ByteSpan bytes) {
    // Viewers allow a kilobyte before the header, so that must fail here and not pass unchecked.
    return contains(as_text(bytes).substr(0, 1024), "%PDF-");
}

Verification verify_pdf(ByteSpan pdf, const Trust& trust) {
    Verification result{.kind = "PDF report", .digest = sha256_hex(pdf), .files = 1};
    try {
        check_pdf(as_text(pdf), trust, result);
    } catch (const Failure& failure) {
        result.problems.emplace_back(failure.what());
    }
    return result;
}

}  // namespace dw
