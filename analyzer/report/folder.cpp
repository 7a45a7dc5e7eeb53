#include "analyzer/report/folder.hpp"

#include "analyzer/io/output.hpp"
#include "analyzer/pipeline/report_json.hpp"
#include "analyzer/report/compose.hpp"
#include "analyzer/report/exports.hpp"
#include "analyzer/report/pdf/pdf.hpp"
#include "analyzer/report/render/html.hpp"
#include "analyzer/report/render/text.hpp"
#include "analyzer/signing/sealed_folder.hpp"
#include "analyzer/signing/signed_pdf.hpp"
#include "formats/base/sha256.hpp"

namespace dw {
namespace {

void add_format(std::vector<OutputFile>& files, ReportFormat format, std::string content) {
    files.push_back({std::string(file_name(format)), std::move(content)});
}

void add_pages(std::vector<OutputFile>& files, const doc::Material& material, std::string_view json,
               const Signer* signer, UtcTime written) {
    const ReportSettings& settings = material.settings;
    const bool text = settings.formats.contains(ReportFormat::txt);
    const bool html = settings.formats.contains(ReportFormat::html);
    const bool pdf = settings.formats.contains(ReportFormat::pdf);
    if (!text && !html && !pdf) {
        return;
    }
    doc::Document document = doc::compose(material);
    if (text) {
        add_format(files, ReportFormat::txt, doc::render_text(document));
    }
    doc::add_date(document, written);
    if (pdf) {
        add_format(files, ReportFormat::pdf,
                   finish_pdf(doc::render_pdf(document, settings, written), json, signer));
    }
    if (html) {
        doc::add_listings(document, material.analysis);
        add_format(files, ReportFormat::html, doc::render_html(document, settings.logo));
    }
}

void add_exports(std::vector<OutputFile>& files, const doc::Material& material) {
    for (const auto& [format, write] : {std::pair{ReportFormat::csv, &timeline_csv},
                                        {ReportFormat::jsonl, &timeline_jsonl},
                                        {ReportFormat::body, &timeline_body}}) {
        if (material.settings.formats.contains(format)) {
            add_format(files, format, write(material.analysis, doc::report_id(material.json_hash)));
        }
    }
}

}  // namespace

std::vector<OutputFile> report_files(const Analysis& analysis, const ReportSettings& settings,
                                     const Signer* signer, UtcTime written) {
    std::string json = report_json(analysis);
    const bool with_json = settings.formats.contains(ReportFormat::json);
    std::vector<OutputFile> files;
    if (!with_json || settings.formats.size() > 1) {
        const doc::Material material{analysis, settings,
                                     signer != nullptr ? &signer->certificate() : nullptr,
                                     sha256_hex(as_bytes(json))};
        add_pages(files, material, json, signer, written);
        add_exports(files, material);
    }
    if (with_json) {
        add_format(files, ReportFormat::json, std::move(json));
    }
    seal_files(files, signer);
    return files;
}

}  // namespace dw
