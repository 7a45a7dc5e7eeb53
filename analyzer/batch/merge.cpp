#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <mutex>

#include "analyzer/batch/batch.hpp"
#include "analyzer/batch/folder.hpp"
#include "analyzer/batch/index.hpp"
#include "analyzer/batch/ledger.hpp"
#include "analyzer/batch/parallel.hpp"
#include "analyzer/batch/verify.hpp"
#include "formats/base/text.hpp"

namespace dw::batch {
namespace {

namespace fs = std::filesystem;

Failure cannot_merge(const BatchFolder& folder, std::string_view reason) {
    return {FailureKind::altered,
            fmt::format("cannot merge {}: {}", folder.path().string(), reason)};
}

std::vector<fs::path> results_of_all_shards(const BatchFolder& folder) {
    constexpr std::size_t most_named = 20;
    const std::vector<Shard> finished = folder.finished_shards();
    if (finished.empty()) {
        throw cannot_merge(folder,
                           "no shard has finished. Run the same batch commands again; they go on "
                           "where they stopped.");
    }
    std::vector<fs::path> results;
    std::vector<std::string> missing;
    for (Shard shard{.of = finished.front().of}; shard.number <= shard.of; ++shard.number) {
        results.push_back(folder.shard_result(shard));
        if (!fs::exists(results.back())) {
            missing.push_back(to_string(shard));
        }
    }
    if (missing.size() == 1) {
        throw cannot_merge(
            folder,
            fmt::format("shard {0} is missing or unfinished. Run batch with --shard {0} again.",
                        missing.front()));
    }
    if (missing.size() > most_named) {
        missing[most_named - 1] = fmt::format("{} more", grouped(missing.size() - most_named + 1));
        missing.resize(most_named);
    }
    if (!missing.empty()) {
        throw cannot_merge(
            folder,
            fmt::format(
                "shards {} are missing or unfinished. Run batch with --shard again for each.",
                listed(missing)));
    }
    return results;
}

Plan common_plan(const BatchFolder& folder, const std::vector<fs::path>& ledgers) {
    const std::optional<Plan> first = plan_in(ledgers.front());
    for (std::size_t number = 0; first && number < ledgers.size(); ++number) {
        const std::optional<Plan> plan = plan_in(ledgers[number]);
        if (plan != first) {
            const char* difference = !plan                           ? "formats"
                                     : plan->signer != first->signer ? "keys"
                                     : plan->input_names != first->input_names
                                         ? "inputs"
                                         : "options or versions";
            throw cannot_merge(folder,
                               fmt::format("shards 1/{0} and {1}/{0} were made with different {2}. "
                                           "Run every shard again with one command.",
                                           ledgers.size(), number + 1, difference));
        }
    }
    if (!first) {
        throw cannot_merge(folder, fmt::format("{} is damaged. Run the batch again to mend it.",
                                               ledgers.front().string()));
    }
    return *first;
}

void guard_signature(const BatchFolder& folder, const Signer* signer) {
    const std::optional<std::string> earlier = first_signer(folder.path());
    if (earlier && (signer == nullptr || signer->certificate().fingerprint != *earlier)) {
        throw Failure(FailureKind::io,
                      fmt::format("{} has a signature that this merge would remove. Add a "
                                  "signature with \"diskwitness sign\", or give --force.",
                                  folder.path().string()));
    }
}

}  // namespace

Tally merge(const fs::path& output, const Signer* signer, unsigned jobs, bool force) {
    if (!fs::is_directory(output)) {
        throw io_failure("read the folder", output, fs::exists(output) ? ENOTDIR : ENOENT);
    }
    if (!is_batch_folder(output)) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} is not the output of a batch, or no shard has begun.",
                                  output.string()));
    }
    BatchFolder folder{output, std::nullopt, force};
    if (!force) {
        guard_signature(folder, signer);
    }
    // Without work of shards, this is a merge that is repeated, or that was stopped near its end.
    const std::vector<fs::path> ledgers =
        folder.holds_work() ? results_of_all_shards(folder) : std::vector{output / ledger_file};
    const Plan plan = common_plan(folder, ledgers);
    std::vector<Place> places;
    for (const fs::path& ledger : ledgers) {
        for_each_entry(ledger, [&](InputId, const Place& place) { places.push_back(place); });
    }
    if (places.size() != plan.inputs) {
        throw cannot_merge(folder,
                           fmt::format("it accounts for {} of {}. Run the batch again to mend it.",
                                       grouped(places.size()), counted(plan.inputs, "input")));
    }
    Tally tally{.total = places.size()};
    std::mutex tally_mutex;
    for_each_in_parallel(places.size(), jobs, [&](std::size_t number) {
        const Entry entry = entry_at(places[number], plan);
        if (const auto fault = fault_in_reports(folder, entry, plan)) {
            const Shard shard{.number = entry.id % ledgers.size() + 1, .of = ledgers.size()};
            throw cannot_merge(
                folder,
                fmt::format(
                    "{} Run batch {}again to mend it.", *fault,
                    folder.holds_work() ? fmt::format("with --shard {} ", to_string(shard)) : ""));
        }
        const std::scoped_lock lock{tally_mutex};
        tally.add(entry);
    });
    if (const std::size_t present = folder.take_earlier_reports().size(); present != tally.drives) {
        throw cannot_merge(
            folder,
            fmt::format("it holds {} that no shard made. Run every shard again to see which.",
                        counted(present - tally.drives, "report")));
    }
    write_index(folder, plan, places, signer, jobs, [&] { folder.sync(); });
    return tally;
}

}  // namespace dw::batch
