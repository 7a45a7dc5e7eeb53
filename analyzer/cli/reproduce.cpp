#include "analyzer/cli/reproduce.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/cli/input_options.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/model/version.hpp"
#include "analyzer/pipeline/analyze.hpp"
#include "analyzer/pipeline/report_json.hpp"
#include "analyzer/signing/signed_pdf.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

std::optional<std::string> recorded_report_json(const std::filesystem::path& path) {
    if (std::filesystem::is_regular_file(path / "report.json")) {
        return std::string(as_text(MappedFile(path / "report.json").bytes()));
    }
    const auto pdf = std::filesystem::is_directory(path) ? path / "report.pdf" : path;
    return std::filesystem::is_regular_file(pdf) ? attached_report_json(read_file(pdf))
                                                 : std::nullopt;
}

std::string first_difference(std::string_view recorded, std::string_view fresh) {
    const auto at = static_cast<std::size_t>(
        std::mismatch(recorded.begin(), recorded.end(), fresh.begin(), fresh.end()).first -
        recorded.begin());
    const std::string_view same = recorded.substr(0, at);
    const std::size_t line_start = same.rfind('\n') + 1;
    const std::size_t from = std::max(line_start, at - std::min<std::size_t>(at, 40));
    const auto excerpt = [&](std::string_view text) {
        text = text.substr(from, 80);
        return printable(trim(text.substr(0, text.find('\n'))));
    };
    return fmt::format(
        "it differs first at line {}, where the report has `{}` and the evidence "
        "gives `{}`",
        std::ranges::count(same, '\n') + 1, excerpt(recorded), excerpt(fresh));
}

std::string why_not_reproduced(const std::string& recorded, const std::string& made_by,
                               const Analysis& analysis, const std::string& fresh) {
    if (made_by != version()) {
        return fmt::format(
            "it was made by diskwitness {}, and this is {}. Only the same version "
            "gives the same bytes, so this says nothing against the report",
            printable(made_by), version());
    }
    for (const AcquisitionAnalysis& acquisition : analysis.acquisitions) {
        if (!contains(recorded, acquisition.evidence_hash)) {
            return fmt::format(
                "the input with the hash {} is not the evidence that it was made "
                "from. A container and the files sealed in it count as different",
                acquisition.evidence_hash);
        }
    }
    return first_difference(recorded, fresh) +
           ". Give every input, and any --log, --drive, --acquired-at or --image, as when the "
           "report was made";
}

}  // namespace

void reproduce(const std::filesystem::path& path, const Arguments& arguments,
               Verification& result) {
    if (!result.problems.empty()) {
        result.remarks.emplace_back("Reproducing was not tried, as the report is not intact.");
        return;
    }
    const std::optional<std::string> recorded = recorded_report_json(path);
    if (!recorded) {
        throw arguments.wrong("reproduce",
                              "needs one drive's report, as a PDF or as a folder that holds "
                              "report.json or report.pdf");
    }
    const ReportHeader header = header_of_report(*recorded, "report.json");
    const std::vector<std::string> names = arguments.values("reproduce");
    const Analysis analysis =
        analyze(load_acquisitions({names.begin(), names.end()}, load_options_from(arguments)),
                header.options);
    const std::string fresh = report_json(analysis);
    if (fresh == *recorded) {
        result.remarks.emplace_back(
            "Reproduced: analyzing the evidence again gives this report.json, byte for byte.");
    } else {
        result.not_reproduced =
            fmt::format("The report was not reproduced: {}.",
                        why_not_reproduced(*recorded, header.version, analysis, fresh));
    }
}

}  // namespace dw::cli
