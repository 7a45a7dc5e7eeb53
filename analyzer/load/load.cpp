#include "analyzer/load/load.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analyzer/load/budget.hpp"
#include "analyzer/load/image.hpp"
#include "analyzer/load/inputs.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"
#include "formats/dumps/merge/gaps.hpp"
#include "formats/dumps/merge/identity.hpp"
#include "formats/dumps/merge/merge.hpp"
#include "formats/dumps/merge/reading.hpp"

namespace dw {
namespace {

dumps::Reading counters_of(const Evidence& evidence) {
    return dumps::reading_of(evidence, dumps::clock_log(evidence.protocol));
}

// The pieces of one drive, from different files.
struct Pile {
    std::vector<Evidence> pieces;
    DriveIdentity identity;
    dumps::Reading counters;
    std::optional<StatedTime> time;
    const LoadedFile* named_by = nullptr;
    const LoadedFile* latest = nullptr;

    void add(Evidence piece, const LoadedFile& file) {
        DriveIdentity stated = identity_of(piece);
        if (named_by == nullptr || (!identity.serial && stated.model)) {
            identity = std::move(stated);
            named_by = &file;
        }
        latest = &file;
        time = time ? time : piece.acquisition.time;
        counters.facts.merge(counters_of(piece).facts);
        pieces.push_back(std::move(piece));
    }
};

// The same drive on another day is another acquisition.
bool is_other_sitting(const Pile& pile, const Evidence& piece) {
    const auto& time = piece.acquisition.time;
    return pile.time && time && !dumps::same_sitting(*pile.time, *time);
}

// Without serial numbers, counters that differ are as likely another drive's as another day's.
bool may_join(const Pile& pile, const DriveIdentity& identity, const dumps::Reading& counters) {
    const auto verdict = dumps::sameness(pile.identity, identity);
    const bool both_named = pile.identity.model && identity.model;
    return verdict == dumps::Sameness::same ||
           (verdict == dumps::Sameness::possible &&
            !(both_named && dumps::first_difference(pile.counters, counters)));
}

Failure not_one_drive(const Pile& pile, const LoadedFile& file) {
    const DriveIdentity other = identity_of(file.drives.front());
    const bool differ = dumps::sameness(pile.identity, other) == dumps::Sameness::different;
    return {FailureKind::unusable,
            fmt::format("{} ({}) and {} ({}) {}. Give one drive at a time, or use \"diskwitness "
                        "batch\".",
                        pile.named_by->name, dumps::describe(pile.identity), file.name,
                        dumps::describe(other),
                        differ ? "are of different drives"
                               : "cannot be shown to be of one drive, and their counters differ")};
}

void pile_one_drive(LoadedFile& file, std::vector<Pile>& piles, bool several_drives) {
    std::vector<Pile*> homes;
    bool known_drive = false;
    const DriveIdentity identity = identity_of(file.drives.front());
    const dumps::Reading counters = counters_of(file.drives.front());
    for (Pile& pile : piles) {
        const bool same_drive = may_join(pile, identity, counters);
        known_drive |= same_drive;
        if (same_drive && !is_other_sitting(pile, file.drives.front())) {
            homes.push_back(&pile);
        }
    }
    if (homes.size() > 1) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{} does not show which of the drives or days it is of. Give it "
                                  "with only the files that belong to it, or choose with --drive.",
                                  file.name));
    }
    if (!known_drive && !piles.empty() && !several_drives) {
        throw not_one_drive(piles.front(), file);
    }
    (homes.empty() ? piles.emplace_back() : *homes.front())
        .add(std::move(file.drives.front()), file);
}

// Only a serial number ties a drive in one such file to a drive in another.
void pile_several_drives(LoadedFile& file, std::vector<Pile>& piles) {
    for (Evidence& drive : file.drives) {
        const DriveIdentity identity = identity_of(drive);
        const auto home = std::find_if(piles.begin(), piles.end(), [&](const Pile& pile) {
            return pile.latest != &file && !is_other_sitting(pile, drive) &&
                   dumps::sameness(pile.identity, identity) == dumps::Sameness::same;
        });
        (home == piles.end() ? piles.emplace_back() : *home).add(std::move(drive), file);
    }
}

void keep_drive(std::vector<Evidence>& drives, std::uint32_t number, std::string_view holder) {
    if (number == 0 || number > drives.size()) {
        throw Failure(FailureKind::usage, fmt::format("--drive is {}, but {} holds {}.", number,
                                                      holder, counted(drives.size(), "drive")));
    }
    Evidence chosen = std::move(drives[number - 1]);
    drives.clear();
    drives.push_back(std::move(chosen));
}

// Returns whether any file had drives to choose from.
bool choose_drive(std::vector<LoadedFile>& files, std::uint32_t number) {
    bool chosen = false;
    for (LoadedFile& file : files) {
        if (file.drives.size() > 1 || files.size() == 1) {
            keep_drive(file.drives, number, file.name);
            chosen = true;
        }
    }
    return chosen;
}

std::vector<Evidence> drives_in(std::vector<LoadedFile> files, const LoadOptions& options) {
    if (std::ranges::all_of(files, is_empty_file)) {
        throw Failure(FailureKind::unusable, fmt::format("{} is empty.", files.front().name));
    }
    // An empty file is too little to show a second drive.
    const Protocol protocol =
        std::ranges::find_if_not(files, is_empty_file)->drives.front().protocol;
    std::erase_if(files, [=](const LoadedFile& file) {
        return is_empty_file(file) && file.drives.front().protocol != protocol;
    });
    const bool chosen = options.drive && choose_drive(files, *options.drive);
    if (files.size() == 1) {
        return std::move(files.front().drives);
    }
    std::set<std::pair<std::string, std::string>> seen;  // a file given twice is read once
    std::erase_if(files, [&](const LoadedFile& file) {
        const SourceFile& source = file.drives.front().sources.front();
        return !seen.emplace(source.name, source.sha256).second;
    });
    // The files that say most of whose they are go first.
    const auto rank = [](const LoadedFile& file) {
        return file.drives.size() > 1 ? 0 : identity_of(file.drives.front()).model ? 1 : 2;
    };
    std::stable_sort(files.begin(), files.end(),
                     [&](const LoadedFile& a, const LoadedFile& b) { return rank(a) < rank(b); });
    const bool several_drives = files.front().drives.size() > 1;
    std::vector<Pile> piles;
    for (LoadedFile& file : files) {
        if (file.drives.size() > 1) {
            pile_several_drives(file, piles);
        } else {
            pile_one_drive(file, piles, several_drives);
        }
    }
    std::vector<Evidence> drives;
    drives.reserve(piles.size());
    for (Pile& pile : piles) {
        drives.push_back(dumps::merge(std::move(pile.pieces)));
    }
    if (options.drive && !chosen) {
        keep_drive(drives, *options.drive, "the input");
    }
    return drives;
}

Failure one_time_for_several() {
    return {FailureKind::usage,
            "--acquired-at gives one time, but there are several acquisitions. Import "
            "each with its own time first."};
}

void set_time(std::vector<Evidence>& drives, const StatedTime& time) {
    const std::optional<StatedTime> first = drives.front().acquisition.time;
    for (Evidence& drive : drives) {
        auto& stated = drive.acquisition.time;
        if (first && stated && !dumps::same_sitting(*first, *stated)) {
            throw one_time_for_several();
        }
        if (drive.acquisition.live && stated && stated->clock != time.clock) {
            drive.notices.push_back(
                {.kind = Notice::Kind::time_refuted,
                 .text = fmt::format("The computer that read the drive recorded {}. The examiner's "
                                     "time is used instead.",
                                     to_readable(stated->clock))});
        }
        stated = time;
    }
}

std::vector<Evidence> finished(std::vector<Evidence> drives, const LoadOptions& options) {
    if (drives.size() > 1 && !options.images.empty()) {
        throw Failure(
            FailureKind::usage,
            fmt::format("An image is of one drive, but the input holds {}. Choose one with "
                        "--drive.",
                        drives.size()));
    }
    if (options.acquired_at) {
        set_time(drives, *options.acquired_at);
    }
    for (Evidence& drive : drives) {
        if (!drive.seal) {
            dumps::explain_gaps(drive);
        }
        for (const std::filesystem::path& image : options.images) {
            drive.acquisition.images.push_back(read_image(image));
        }
        // A container keeps the notices of a direct acquisition, these among them.
        std::erase_if(drive.notices, [](const Notice& notice) {
            return notice.kind == Notice::Kind::image_mismatch;
        });
        check_images(drive);
    }
    return drives;
}

Failure several_drives_in(const std::filesystem::path& input, const std::vector<Evidence>& drives) {
    constexpr std::size_t most_named = 12;
    std::vector<std::string> names;
    for (const Evidence& drive : std::span(drives).first(std::min(drives.size(), most_named))) {
        const auto& time = drive.acquisition.time;
        names.push_back(fmt::format("{}: {}{}", names.size() + 1,
                                    dumps::describe(identity_of(drive)),
                                    time ? ", on " + to_iso8601(time->clock).substr(0, 10) : ""));
    }
    return {
        FailureKind::usage,
        fmt::format("{} holds {} ({}{}). Choose one with --drive, or use \"diskwitness import\" "
                    "or \"diskwitness batch\" for all.",
                    input == "-" ? "standard input" : printable(input.string()),
                    counted(drives.size(), "drive"), join(names, "; "),
                    drives.size() > most_named ? "; and more" : "")};
}

void refuse_repeated_pipe(const std::vector<std::filesystem::path>& inputs) {
    if (std::count(inputs.begin(), inputs.end(), "-") > 1) {
        throw Failure(FailureKind::usage, "Standard input (\"-\") can be given only once.");
    }
}

}  // namespace

std::vector<Evidence> load_drives(const std::filesystem::path& input, const LoadOptions& options) {
    return finished(drives_in(read_input(input, options, Company::alone), options), options);
}

Evidence load_evidence(const std::filesystem::path& input, const LoadOptions& options) {
    std::vector<Evidence> drives = load_drives(input, options);
    if (drives.size() > 1) {
        throw several_drives_in(input, drives);
    }
    return std::move(drives.front());
}

std::vector<Evidence> load_acquisitions(const std::vector<std::filesystem::path>& inputs,
                                        const LoadOptions& options) {
    refuse_repeated_pipe(inputs);
    std::vector<Evidence> acquisitions;
    for (const std::filesystem::path& input : inputs) {
        std::vector<Evidence> drives = load_drives(input, options);
        if (!dumps::is_one_drive(drives)) {
            throw several_drives_in(input, drives);
        }
        std::move(drives.begin(), drives.end(), std::back_inserter(acquisitions));
    }
    if (options.acquired_at && acquisitions.size() > 1) {
        throw one_time_for_several();
    }
    return acquisitions;
}

std::vector<Evidence> load_merged(const std::vector<std::filesystem::path>& inputs,
                                  const LoadOptions& options) {
    refuse_repeated_pipe(inputs);
    const Company company = inputs.size() == 1 ? Company::alone : Company::among_others;
    Budget budget("the inputs");
    std::vector<LoadedFile> files;
    for (const std::filesystem::path& input : inputs) {
        for (LoadedFile& file : read_input(input, options, company)) {
            if (company == Company::among_others) {
                budget.spend(file.drives);
            }
            files.push_back(std::move(file));
        }
    }
    return finished(drives_in(std::move(files), options), options);
}

}  // namespace dw
