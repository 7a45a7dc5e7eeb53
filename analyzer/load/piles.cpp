#include "analyzer/load/piles.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "formats/base/failure.hpp"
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
    bool shows_drive = false;
    dumps::Reading counters;
    std::optional<StatedTime> time;
    const LoadedFile* named_by = nullptr;
    const LoadedFile* latest = nullptr;

    void add(Evidence piece, const LoadedFile& file) {
        DriveIdentity stated = identity_of(piece);
        if (!shows_drive || (!identity.serial && stated.model)) {
            shows_drive = dumps::shows_drive(piece);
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
    const auto verdict = sameness(pile.identity, identity);
    const bool both_named = pile.identity.model && identity.model;
    return verdict == Sameness::same ||
           (verdict == Sameness::possible &&
            !(both_named && dumps::first_difference(pile.counters, counters)));
}

Failure not_one_drive(const Pile& pile, const LoadedFile& file) {
    const DriveIdentity other = identity_of(file.drives.front());
    const bool differ = sameness(pile.identity, other) == Sameness::different;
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
        const bool same_drive = !pile.shows_drive || !dumps::shows_drive(file.drives.front()) ||
                                may_join(pile, identity, counters);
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
                   sameness(pile.identity, identity) == Sameness::same;
        });
        (home == piles.end() ? piles.emplace_back() : *home).add(std::move(drive), file);
    }
}

}  // namespace

std::vector<Evidence> merge_files(std::vector<LoadedFile> files) {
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
    return drives;
}

}  // namespace dw
