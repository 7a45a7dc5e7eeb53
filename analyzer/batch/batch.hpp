#pragma once

// A whole archive in one run, or in shards that share one output folder.

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analyzer/batch/progress.hpp"
#include "analyzer/batch/shard.hpp"
#include "analyzer/model/analysis.hpp"
#include "analyzer/report/settings.hpp"
#include "analyzer/signing/signer.hpp"

namespace dw::batch {

struct Settings {
    AnalysisOptions analysis;
    ReportSettings report;
    const Signer* signer = nullptr;  // null leaves everything unsigned
    UtcTime written;
    std::string build;  // tells builds of one version apart, so that they never share a batch
    unsigned jobs = 0;  // 0 is one for each core
    std::optional<Shard> shard;
    // Keep no earlier report, and remove those whose inputs are gone or refused.
    bool afresh = false;

    // Called after each input, on any thread but never on two at once.
    std::function<void(const Tally&, const Entry&)> on_input;
    // Asked before each input, on any thread.
    std::function<bool()> should_stop;
};

// Reports on every input that has no sound report yet, then writes the index, or for a shard what
// `merge` needs. If stopped, it returns with done < total. Throws Failure where the output cannot
// be written; calling it again then goes on from there.
[[nodiscard]] Tally run(const std::vector<std::filesystem::path>& paths,
                        const std::filesystem::path& output, const Settings& settings);

// Checks the shards' reports, then writes and signs the index. Throws Failure (altered) if a shard
// is missing, is of another batch, or has a damaged report. Only `force` lets it remove another
// signer's signature from a finished batch.
[[nodiscard]] Tally merge(const std::filesystem::path& output, const Signer* signer, unsigned jobs,
                          bool force = false);

}  // namespace dw::batch
