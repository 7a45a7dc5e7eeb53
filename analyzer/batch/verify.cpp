#include "analyzer/batch/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "analyzer/batch/ledger.hpp"
#include "analyzer/batch/parallel.hpp"
#include "analyzer/signing/sealed_folder.hpp"
#include "formats/base/text.hpp"

namespace dw::batch {
namespace {

// What the reports of a batch add to the check of its index. The result does not depend on the
// order in which they come.
class ReportChecks {
public:
    explicit ReportChecks(Verification& whole) : whole_(whole) {}

    void add(const std::string& folder, Verification report) {
        const std::scoped_lock lock{mutex_};
        whole_.files +=
            report.files - std::min<std::size_t>(report.files, 1);  // its manifest is counted
        for (const std::string& problem : report.problems) {
            problems_.push_back(fmt::format("{}: {}", printable(folder), problem));
        }
        for (SignatureCheck& signature : report.signatures) {
            signature.file = fmt::format("{}/{}", printable(folder), signature.file);
            const auto [known, is_new] = signers_.try_emplace(
                {signature.certificate.fingerprint, signature.trusted}, signature);
            if (!is_new && signature.file < known->second.file) {
                known->second = signature;
            }
        }
    }

    // Each signer of reports who did not sign the index is shown once, and must be trusted too.
    void finish() {
        std::ranges::sort(problems_);
        whole_.problems.insert(whole_.problems.end(), problems_.begin(), problems_.end());
        if (whole_.signatures.empty()) {
            return;  // their signatures must not stand in for the one that the index lacks
        }
        for (const SignatureCheck& signature : whole_.signatures) {
            signers_.erase({signature.certificate.fingerprint, signature.trusted});
        }
        for (const auto& [key, signature] : signers_) {
            whole_.signatures.push_back(signature);
        }
    }

private:
    Verification& whole_;
    std::mutex mutex_;
    std::vector<std::string> problems_;
    std::map<std::pair<std::string, bool>, SignatureCheck> signers_;
};

}  // namespace

bool is_batch_folder(const std::filesystem::path& path) {
    std::error_code ignored;
    return exists(path / ledger_file, ignored) || exists(path / work_folder, ignored) ||
           exists(path / reports_folder, ignored);
}

Verification verify(const std::filesystem::path& path, const Trust& trust, unsigned jobs) {
    FolderVerification index = verify_folder(path, trust);
    Verification& whole = index.result;
    whole.kind = index.sealed_folders.empty()
                     ? "batch"
                     : fmt::format("batch of {}", counted(index.sealed_folders.size(), "report"));
    if (std::filesystem::exists(path / work_folder)) {
        whole.problems.insert(whole.problems.begin(),
                              "The batch is unfinished. Run the same batch command again, or merge "
                              "if it was run in shards.");
    }
    ReportChecks checks{whole};
    for_each_in_parallel(index.sealed_folders.size(), jobs, [&](std::size_t number) {
        const std::string& folder = index.sealed_folders[number];
        checks.add(folder, verify_inner_folder(path / folder, !whole.signatures.empty(), trust));
    });
    checks.finish();
    return std::move(whole);
}

std::optional<std::string> first_signer(const std::filesystem::path& folder) {
    if (!std::filesystem::exists(folder / manifest_file)) {
        return std::nullopt;
    }
    const Verification result = verify_folder(folder, {}).result;
    return result.signatures.empty()
               ? std::nullopt
               : std::optional{result.signatures.front().certificate.fingerprint};
}

std::optional<std::string> sound_manifest(const std::filesystem::path& folder,
                                          const std::string& signer) {
    try {
        const Verification result = verify_folder(folder, {}).result;
        const bool as_signed =
            signer.empty() ? result.signatures.empty()
                           : !result.signatures.empty() &&
                                 result.signatures.front().certificate.fingerprint == signer;
        return result.problems.empty() && as_signed ? std::optional{result.digest} : std::nullopt;
    } catch (const Failure&) {
        return std::nullopt;
    }
}

std::optional<std::string> fault_in_reports(const BatchFolder& folder, const Entry& entry,
                                            const Plan& plan) {
    for (const ReportedDrive& drive : entry.drives) {
        if (sound_manifest(folder.report(drive.folder), plan.signer) != drive.manifest) {
            return fmt::format("the report {} is missing or damaged.", drive.folder);
        }
    }
    return std::nullopt;
}

}  // namespace dw::batch
