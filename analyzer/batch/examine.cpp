#include "analyzer/batch/examine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <new>

#include "analyzer/batch/folder.hpp"
#include "analyzer/load/load.hpp"
#include "analyzer/pipeline/analyze.hpp"
#include "analyzer/report/folder.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/manifest.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw::batch {
namespace {

std::vector<std::string> codes_of_weight(const Analysis& analysis, FindingRule::Weight weight) {
    std::vector<std::string> codes;
    for (const Finding& finding : analysis.findings) {
        if (std::ranges::count(codes, finding.code) == 0 &&
            finding_rule(finding.code).weight == weight) {
            codes.emplace_back(finding.code);
        }
    }
    return codes;
}

ReportedDrive summarise_drive(const Analysis& analysis, const std::vector<OutputFile>& files,
                              std::string folder) {
    const AcquisitionAnalysis& acquisition = analysis.acquisitions.back();
    const ErrorTally errors = tally_errors(analysis);
    const auto& hours = acquisition.clock.hours;
    return {
        .folder = std::move(folder),
        .manifest = sha256_hex(
            as_bytes(std::ranges::find(files, manifest_file, &OutputFile::name)->content)),
        .evidence = acquisition.evidence_hash,
        .protocol = std::string{to_string(analysis.drive.protocol)},
        .model = analysis.drive.model,
        .serial = analysis.drive.serial,
        .firmware = analysis.drive.firmware,
        .hours = hours ? std::optional{static_cast<std::uint64_t>(hours->count())} : std::nullopt,
        .errors = errors.counted,
        .errors_at_least = errors.at_least,
        .attention = codes_of_weight(analysis, FindingRule::Weight::attention),
        .cautions = codes_of_weight(analysis, FindingRule::Weight::caution),
        .notes = codes_of_weight(analysis, FindingRule::Weight::note),
    };
}

std::vector<Analysis> analyses_of(const std::filesystem::path& path,
                                  const AnalysisOptions& options) {
    // To the loader a lone dash is standard input, and a pipe is something to wait for.
    if (std::error_code ignored; std::filesystem::is_fifo(path, ignored)) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} is a pipe, not a file.", path.string()));
    }
    if (is_unfinished_name(path.filename().native())) {
        throw Failure(
            FailureKind::unusable,
            fmt::format("{} is unfinished output that a kill left behind. It can be deleted.",
                        path.string()));
    }
    std::vector<Analysis> analyses;
    for (Evidence& evidence : load_drives(path == "-" ? "./-" : path, {.sectors_only = true})) {
        std::vector<Evidence> acquisitions;
        acquisitions.push_back(std::move(evidence));
        analyses.push_back(analyze(std::move(acquisitions), options));
    }
    return analyses;
}

// The index must read the same wherever the archive is mounted.
std::string without_base(std::string message, const std::string& path, const std::string& name) {
    message = printable(message);
    for (auto at = message.find(path); at != std::string::npos;
         at = message.find(path, at + name.size())) {
        message.replace(at, path.size(), name);
    }
    return message;
}

std::string defect_reason(const std::exception& error) {
    return fmt::format("a defect in diskwitness stopped the work on this input: {}", error.what());
}

}  // namespace

Examined examine(const Inputs& inputs, const Input& input, const Settings& settings) {
    Examined result{.entry = {.id = input.id, .input = input.name}};
    const auto not_reported = [&](Outcome outcome, std::string reason) {
        result.entry.outcome = outcome;
        result.entry.reason = std::move(reason);
        result.entry.drives.clear();
        return Examined{.entry = result.entry};
    };
    if (!input.same_as.empty()) {
        return not_reported(Outcome::skipped,
                            fmt::format("This is the same folder as \"{}\".", input.same_as));
    }
    const std::filesystem::path path = inputs.path_of(input);
    result.entry.sha256 = hash_of_input(path);
    std::vector<Analysis> analyses;
    try {
        analyses = analyses_of(path, settings.analysis);
        for (const Analysis& analysis : analyses) {
            const auto& files = result.reports.emplace_back(
                report_files(analysis, settings.report, settings.signer, settings.written));
            result.entry.drives.push_back(summarise_drive(
                analysis, files,
                report_folder_name(input.name, input.id, result.reports.size() - 1)));
        }
    } catch (const Failure& failure) {
        // Once the input is read, these can only be about the key or the options.
        if (!analyses.empty() &&
            (failure.kind() == FailureKind::io || failure.kind() == FailureKind::usage)) {
            throw;
        }
        return not_reported(
            failure.kind() == FailureKind::altered ? Outcome::altered : Outcome::refused,
            without_base(failure.what(), printable(path.native()), printable(input.name)));
    } catch (const std::bad_alloc&) {
        return not_reported(Outcome::refused, "there is not enough memory for this input.");
    } catch (const std::exception& error) {
        return not_reported(Outcome::refused, defect_reason(error));
    }
    return result;
}

}  // namespace dw::batch
