#include "analyzer/batch/batch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <thread>
#include <unordered_map>
#include <unordered_set>

#include "analyzer/batch/examine.hpp"
#include "analyzer/batch/folder.hpp"
#include "analyzer/batch/index.hpp"
#include "analyzer/batch/ledger.hpp"
#include "analyzer/batch/parallel.hpp"
#include "analyzer/batch/verify.hpp"
#include "analyzer/batch/write_behind.hpp"
#include "analyzer/io/staging.hpp"
#include "analyzer/model/version.hpp"
#include "formats/base/json_writer.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw::batch {
namespace {

namespace fs = std::filesystem;

std::string hash_of_options(const Settings& settings, const Plan& plan) {
    const auto& [anchors, timezone, same_drive, case_details] = settings.analysis;
    const auto& [case_number, item, examiner, notes] = case_details;
    JsonWriter json{JsonWriter::Layout::one_line};
    json.begin_array()
        .value(same_drive)
        .value(std::vector{plan.program, settings.build, plan.signer,
                           settings_hash(settings.report), timezone, case_number, item, examiner,
                           notes});
    for (const Anchor& anchor : anchors) {
        json.value(anchor.hours).value(anchor.time);
    }
    return sha256_hex(as_bytes(json.end_array().finish()));
}

std::string_view page_to_link(const ReportFormats& formats) {
    for (const ReportFormat format : {ReportFormat::html, ReportFormat::pdf, ReportFormat::txt}) {
        if (formats.contains(format)) {
            return file_name(format);
        }
    }
    return file_name(*formats.begin());
}

Plan plan_of(const Inputs& inputs, const Settings& settings) {
    std::string ids;
    for (const Input& input : inputs.all) {
        ids += id_text(input.id);
    }
    Plan plan{
        .program = std::string(program_and_version()),
        .signer = settings.signer == nullptr ? "" : settings.signer->certificate().fingerprint,
        .page = std::string{page_to_link(settings.report.formats)},
        .inputs = inputs.all.size(),
        .input_names = sha256_hex(as_bytes(ids)),
    };
    plan.options = hash_of_options(settings, plan);
    return plan;
}

// Brings the reports of one shard up to date.
class Run {
public:
    Run(BatchFolder& folder, Inputs inputs, const Plan& plan, const Settings& settings,
        const std::vector<fs::path>& ledgers, Journal& journal)
        : folder_(folder),
          inputs_(std::move(inputs)),
          plan_(plan),
          settings_(settings),
          journal_(journal),
          earlier_reports_(folder.take_earlier_reports()) {
        const Shard shard = settings.shard.value_or(Shard{});
        std::erase_if(inputs_.all, [&](const Input& input) { return !shard.holds(input.id); });
        for (const fs::path& ledger : ledgers) {
            for_each_entry(ledger, [&](InputId id, const Place& place) {
                if (shard.holds(id) && !settings.afresh) {
                    earlier_entries_.emplace(id, place);
                }
            });
        }
    }

    std::vector<Place> complete(Tally& tally) {
        settle_orphans();
        tally.total = inputs_.all.size();
        std::vector<Place> places(inputs_.all.size());
        std::mutex tally_mutex;
        for_each_in_parallel(places.size(), settings_.jobs, [&](std::size_t number) {
            if (settings_.should_stop && settings_.should_stop()) {
                return;
            }
            const Input& input = inputs_.all[number];
            std::optional<Result> result = keep(input);
            const bool kept = result.has_value();
            if (!result) {
                result = make(input);
            }
            remove_reports_but(result->entry);
            places[number] = result->place;
            const std::scoped_lock lock{tally_mutex};
            tally.add(result->entry);
            tally.kept += kept ? 1 : 0;
            if (settings_.on_input) {
                settings_.on_input(tally, result->entry);
            }
        });
        return places;
    }

private:
    struct Result {
        Entry entry;
        Place place;
    };

    // A report whose input is gone may be all that is left of it, or the folder is the wrong one.
    void settle_orphans() {
        if (earlier_reports_.empty()) {
            return;
        }
        std::unordered_set<InputId> present;
        for (const Input& input : inputs_.all) {
            present.insert(input.id);
        }
        std::vector<std::string> orphans;
        for (const auto& [id, name] : earlier_reports_) {
            if (!present.contains(id)) {
                orphans.push_back(name);
            }
        }
        if (!orphans.empty() && !settings_.afresh) {
            throw Failure(
                FailureKind::io,
                fmt::format("{} holds {} whose input is not in this batch, such as {}. Choose "
                            "another folder, move them away, or give --force to remove them and "
                            "make the batch afresh.",
                            folder_.path().string(), counted(orphans.size(), "report"),
                            folder_.report(std::ranges::min(orphans)).string()));
        }
        for (const std::string& name : orphans) {
            folder_.unseal();
            folder_.remove_report(name);
        }
    }

    // The same goes for one whose input is still there, but can no longer be used.
    void guard_earlier_report(const Entry& entry) const {
        const auto earlier = earlier_reports_.find(entry.id);
        if (earlier != earlier_reports_.end() && !settings_.afresh &&
            (entry.outcome == Outcome::refused || entry.outcome == Outcome::altered)) {
            throw Failure(FailureKind::io,
                          fmt::format("{} is the report on an input that can no longer be used: {} "
                                      "Restore the input, move the report away, or give --force to "
                                      "remove it and make the batch afresh.",
                                      folder_.report(earlier->second).string(), entry.reason));
        }
    }

    // An earlier entry stands if its options, its input and its reports are all as it says. A
    // refusal never does, since its cause may have passed.
    [[nodiscard]] std::optional<Result> keep(const Input& input) const {
        const auto [first, last] = earlier_entries_.equal_range(input.id);
        if (first == last || !input.same_as.empty()) {
            return std::nullopt;
        }
        const std::optional<std::string> hash = hash_of_input(inputs_.path_of(input));
        for (auto earlier = first; hash && earlier != last; ++earlier) {
            std::optional<Entry> entry = parse_entry(line_at(earlier->second), plan_);
            if (entry && entry->outcome == Outcome::reported && entry->sha256 == hash &&
                !fault_in_reports(folder_, *entry, plan_)) {
                return Result{std::move(*entry), earlier->second};
            }
        }
        return std::nullopt;
    }

    Result make(const Input& input) {
        Examined examined = examine(inputs_, input, settings_);
        guard_earlier_report(examined.entry);
        for (std::size_t drive = 0; drive < examined.reports.size(); ++drive) {
            const std::string& name = examined.entry.drives[drive].folder;
            if (earlier_reports_.contains(input.id)) {
                folder_.replace_report(name, examined.reports[drive]);
            } else {
                folder_.add_report(name, workplace(), examined.reports[drive]);
            }
        }
        const std::string line = entry_line(examined.entry, plan_);
        const auto [first, last] = earlier_entries_.equal_range(input.id);
        // A repeated refusal is no change, and so leaves a finished batch as it is.
        const auto same = std::find_if(
            first, last, [&](const auto& earlier) { return line_at(earlier.second) == line; });
        return {std::move(examined.entry), same == last ? journal_.append(line) : same->second};
    }

    // A hidden folder of this job's own. Making a folder locks its parent for long enough to
    // matter.
    const fs::path& workplace() {
        const std::scoped_lock lock{workplaces_mutex_};
        return workplaces_.try_emplace(std::this_thread::get_id(), reports_, reports_)
            .first->second.path();
    }

    void remove_reports_but(const Entry& entry) const {
        const auto [first, last] = earlier_reports_.equal_range(entry.id);
        for (auto earlier = first; earlier != last; ++earlier) {
            if (std::ranges::count(entry.drives, earlier->second, &ReportedDrive::folder) == 0) {
                folder_.remove_report(earlier->second);
            }
        }
    }

    const BatchFolder& folder_;
    Inputs inputs_;
    const Plan& plan_;
    const Settings& settings_;
    Journal& journal_;
    std::unordered_multimap<InputId, std::string> earlier_reports_;
    std::unordered_multimap<InputId, Place> earlier_entries_;
    fs::path reports_ = folder_.path() / reports_folder;
    std::mutex workplaces_mutex_;
    std::map<std::thread::id, Staging> workplaces_;
};

}  // namespace

Tally run(const std::vector<fs::path>& paths, const fs::path& output, const Settings& settings) {
    if (std::ranges::any_of(paths, [&](const fs::path& path) {
            std::error_code ignored;
            return fs::equivalent(path, output, ignored);
        })) {
        throw Failure(FailureKind::usage, fmt::format("{} is both an input and the output. Choose "
                                                      "another folder, which may lie inside it.",
                                                      output.string()));
    }
    Inputs inputs = find_inputs(paths, output, settings.jobs);
    if (inputs.all.empty()) {
        throw Failure(FailureKind::unusable,
                      paths.size() == 1 ? fmt::format("there are no files below {} to report on.",
                                                      paths.front().string())
                                        : "there are no files to report on.");
    }
    const Plan plan = plan_of(inputs, settings);
    BatchFolder folder{output, settings.shard, settings.afresh};
    const std::vector<fs::path> ledgers = folder.earlier_ledgers();
    Journal journal{[&] { return folder.start_journal(); }};
    Tally tally;
    WriteBehind writing{folder};
    const std::vector<Place> places =
        Run{folder, std::move(inputs), plan, settings, ledgers, journal}.complete(tally);
    if (tally.done < tally.total) {
        return tally;
    }
    if (settings.shard) {
        writing.finish();
        write_ledger(folder.shard_result(*settings.shard), plan, places, settings.jobs);
    } else {
        write_index(folder, plan, places, settings.signer, settings.jobs,
                    [&] { writing.finish(); });
    }
    return tally;
}

}  // namespace dw::batch
