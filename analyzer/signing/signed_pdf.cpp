#include "analyzer/signing/signed_pdf.hpp"

#include <fmt/core.h>
#include <qpdf/qpdf-c.h>  // clang cannot compile the C++ headers of qpdf 11.3 as C++20
#include <zlib.h>

#include <cstdlib>
#include <initializer_list>
#include <memory>
#include <stdexcept>

#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw {
namespace {

constexpr std::string_view range_placeholder = " 0 9999999999 9999999999 9999999999 ]";

// A document in qpdf, which remembers an error until it is asked.
class PdfDocument {
public:
    explicit PdfDocument(std::string_view pdf) : data_(qpdf_init()) {
        qpdf_silence_errors(data_);
        qpdf_set_suppress_warnings(data_, QPDF_TRUE);
        qpdf_set_attempt_recovery(data_, QPDF_FALSE);
        qpdf_read_memory(data_, "report.pdf", pdf.data(), pdf.size(), nullptr);
    }
    PdfDocument(const PdfDocument&) = delete;
    PdfDocument& operator=(const PdfDocument&) = delete;
    ~PdfDocument() {
        qpdf_get_error(data_);  // or qpdf would print it
        qpdf_cleanup(&data_);
    }

    [[nodiscard]] qpdf_data data() const { return data_; }
    [[nodiscard]] bool failed() const { return qpdf_has_error(data_) != QPDF_FALSE; }
    [[nodiscard]] qpdf_oh root() const { return qpdf_get_root(data_); }

    [[nodiscard]] qpdf_oh get(qpdf_oh from, std::initializer_list<const char*> keys) const {
        for (const char* key : keys) {
            from = qpdf_oh_get_key_if_dict(data_, from, key);
        }
        return from;
    }
    void set(qpdf_oh dictionary, const char* key, qpdf_oh value) const {
        qpdf_oh_replace_key(data_, dictionary, key, value);
    }
    [[nodiscard]] qpdf_oh parse(const std::string& text) const {
        return qpdf_oh_parse(data_, text.c_str());
    }
    [[nodiscard]] qpdf_oh add(const std::string& text) const {
        return qpdf_make_indirect_object(data_, parse(text));
    }
    // The member, which is first made from `empty` if it is missing.
    [[nodiscard]] qpdf_oh ensure(qpdf_oh dictionary, const char* key, const char* empty) const {
        if (qpdf_oh_has_key(data_, dictionary, key) == QPDF_FALSE) {
            set(dictionary, key, parse(empty));
        }
        return get(dictionary, {key});
    }
    void append(qpdf_oh array, qpdf_oh item) const { qpdf_oh_append_item(data_, array, item); }

    void check() const {
        if (failed()) {
            throw std::runtime_error(qpdf_get_error_full_text(data_, qpdf_get_error(data_)));
        }
    }

    [[nodiscard]] std::string write() const {
        check();
        qpdf_init_write_memory(data_);
        qpdf_set_minimum_pdf_version(data_, "1.7");
        qpdf_set_deterministic_ID(data_, QPDF_TRUE);
        qpdf_set_object_stream_mode(data_, qpdf_o_disable);
        qpdf_set_decode_level(data_, qpdf_dl_none);
        qpdf_write(data_);
        check();
        const std::size_t size = qpdf_get_buffer_length(data_);
        return std::string(as_text({qpdf_get_buffer(data_), size}));
    }

private:
    qpdf_data data_;
};

// Left to qpdf, this would take two more copies of what may be over 100 MB.
Bytes deflated(ByteSpan content) {
    uLongf size = compressBound(content.size());
    const auto room = std::make_unique_for_overwrite<std::uint8_t[]>(size);
    if (compress(room.get(), &size, content.data(), content.size()) != Z_OK) {
        throw std::bad_alloc();
    }
    return {room.get(), room.get() + size};
}

void attach_report(const PdfDocument& pdf, std::string_view json) {
    const qpdf_oh stream = qpdf_oh_new_stream(pdf.data());
    const Bytes packed = deflated(as_bytes(json));
    qpdf_oh_replace_stream_data(pdf.data(), stream, packed.data(), packed.size(),
                                pdf.parse("/FlateDecode"), qpdf_oh_new_null(pdf.data()));
    const qpdf_oh about = qpdf_oh_get_dict(pdf.data(), stream);
    pdf.set(about, "/Type", pdf.parse("/EmbeddedFile"));
    pdf.set(about, "/Subtype", pdf.parse("/application#2fjson"));
    pdf.set(about, "/Params", pdf.parse(fmt::format("<< /Size {} >>", json.size())));

    const qpdf_oh file = pdf.add(
        "<< /Type /Filespec /F (report.json) /UF (report.json) /EF << >> "
        "/Desc (All that this report states, for programs to read) >>");
    pdf.set(pdf.get(file, {"/EF"}), "/F", stream);
    const qpdf_oh tree = pdf.parse("<< /Names [ (report.json) ] >>");
    pdf.append(pdf.get(tree, {"/Names"}), file);
    pdf.set(pdf.ensure(pdf.root(), "/Names", "<< >>"), "/EmbeddedFiles", tree);
}

// An invisible field on the first page, with room left for the signature.
void add_signature_field(const PdfDocument& pdf, const Signer& signer) {
    const qpdf_oh signature = pdf.add(fmt::format(
        "<< /Type /Sig /Filter /Adobe.PPKLite /SubFilter /ETSI.CAdES.detached /ByteRange [{} "
        "/Contents <{}> >>",
        range_placeholder, std::string(2 * signer.signature_room(), '0')));
    if (const std::optional<UtcTime> time = time_to_claim()) {
        std::string digits = to_iso8601(*time);
        std::erase_if(digits, [](char c) { return c == '-' || c == ':' || c == 'T'; });
        pdf.set(signature, "/M", pdf.parse(fmt::format("(D:{})", digits)));
    }

    const qpdf_oh page = qpdf_get_page_n(pdf.data(), 0);
    const qpdf_oh field = pdf.add(
        "<< /Type /Annot /Subtype /Widget /FT /Sig /T (Signature) /F 132 /Rect [ 0 0 0 0 ] >>");
    pdf.set(field, "/V", signature);
    pdf.set(field, "/P", page);
    pdf.append(pdf.ensure(page, "/Annots", "[ ]"), field);
    const qpdf_oh form = pdf.ensure(pdf.root(), "/AcroForm", "<< /SigFlags 3 /Fields [ ] >>");
    pdf.append(pdf.get(form, {"/Fields"}), field);
    pdf.set(pdf.ensure(pdf.root(), "/Extensions", "<< >>"), "/ESIC",
            pdf.parse("<< /BaseVersion /1.7 /ExtensionLevel 2 >>"));
}

void fill_in_signature(std::string& pdf, const Signer& signer) {
    const std::size_t range = pdf.find(range_placeholder, pdf.find(pdf_signature_opening));
    const std::size_t open = pdf.find('<', range);
    const std::size_t after = pdf.find('>', open) + 1;
    if (open == std::string::npos || after - open != 2 * signer.signature_room() + 2) {
        throw std::logic_error("qpdf did not leave the room for the signature as expected");
    }
    pdf.replace(range, range_placeholder.size(),
                fmt::format(" 0 {:<10} {:<10} {:<10} ]", open, after, pdf.size() - after));
    const std::string covered = pdf.substr(0, open) + pdf.substr(after);
    const std::string hex = to_hex(signer.sign(as_bytes(covered), {}));
    if (hex.size() > after - open - 2) {
        throw std::logic_error("the signature is larger than its room in the PDF");
    }
    pdf.replace(open + 1, hex.size(), hex);
}

}  // namespace

std::string finish_pdf(std::string_view pdf, std::string_view report_json, const Signer* signer) {
    const PdfDocument document(pdf);
    document.check();
    attach_report(document, report_json);
    if (signer == nullptr) {
        return document.write();
    }
    add_signature_field(document, *signer);
    std::string finished = document.write();
    fill_in_signature(finished, *signer);
    return finished;
}

std::optional<std::string> attached_report_json(ByteSpan pdf) {
    const PdfDocument document(as_text(pdf));
    if (document.failed()) {
        return std::nullopt;
    }
    qpdf_data data = document.data();
    const qpdf_oh names = document.get(document.root(), {"/Names", "/EmbeddedFiles", "/Names"});
    const qpdf_oh stream = document.get(qpdf_oh_get_array_item(data, names, 1), {"/EF", "/F"});
    const qpdf_oh stated = document.get(qpdf_oh_get_dict(data, stream), {"/Params", "/Size"});
    uLongf size = qpdf_oh_get_uint_value(data, stated);

    // Unpacked here, since qpdf would set no limit.
    unsigned char* packed = nullptr;
    std::size_t packed_size = 0;
    qpdf_oh_get_stream_data(data, stream, qpdf_dl_none, nullptr, &packed, &packed_size);
    const std::unique_ptr<unsigned char, decltype(&std::free)> owner(packed, std::free);
    if (document.failed() || packed == nullptr || size > limits::unpacked_size) {
        return std::nullopt;
    }
    Bytes json(size);
    if (uncompress(json.data(), &size, packed, packed_size) != Z_OK || size != json.size()) {
        return std::nullopt;
    }
    return std::string(as_text(json));
}

}  // namespace dw
