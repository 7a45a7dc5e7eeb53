#include "formats/dumps/merge/drives.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "formats/dumps/merge/identity.hpp"

namespace dw::dumps {
namespace {

// A piece of a log as one kind of dump gives it. One drive's dumps seldom give any piece twice.
using PieceKey = std::tuple<std::string_view, LogId, std::size_t>;

// "/dev/sda [SAT]" is /dev/sda, and the namespace /dev/nvme0n1 is part of /dev/nvme0.
std::string drive_behind(const std::string& device) {
    constexpr std::string_view nvme = "/dev/nvme";
    return device.substr(
        0, device.starts_with(nvme) ? device.find('n', nvme.size()) : device.find(" [SAT]"));
}

// What one or more runs of a tool show of whose they are.
struct DriveGroup {
    std::vector<KindPart> parts;
    std::optional<DriveIdentity> identity;
    std::string device;
    std::optional<StatedTime> time;
    std::set<PieceKey> pieces;
    std::set<LogId> mentioned;  // also the logs that are said to be absent
    bool opens_drive = false;
    bool unplaced = false;  // it could be any of several drives before it

    void add(KindPart added) {
        const Evidence& evidence = added.part.evidence;
        for (const LogRecord& log : evidence.logs) {
            if (log.line) {
                mentioned.insert(log.id);
            }
            if (log.availability == Availability::present) {
                pieces.emplace(added.kind, log.id,
                               log.bytes.empty() ? 0 : log.bytes.extents().front().offset);
            }
        }
        if (DriveIdentity stated = identity_of(evidence);
            shows_drive(evidence) && (!identity || (!identity->serial && stated.model))) {
            identity = std::move(stated);
        }
        device = device.empty() ? drive_behind(added.part.device) : device;
        time = time ? time : evidence.acquisition.time;
        opens_drive = opens_drive || added.part.opens_drive;
        parts.push_back(std::move(added));
    }

    [[nodiscard]] bool repeats(const DriveGroup& other) const {
        return std::any_of(other.pieces.begin(), other.pieces.end(),
                           [&](const PieceKey& piece) { return pieces.contains(piece); });
    }
};

// Without a serial number or a device to go by, a run belongs only with the one before it.
bool belongs(const DriveGroup& run, const DriveGroup& drive, bool adjacent) {
    const Sameness verdict = run.identity && drive.identity
                                 ? sameness(*run.identity, *drive.identity)
                                 : Sameness::possible;
    const bool devices_known = !run.device.empty() && !drive.device.empty();
    if (verdict == Sameness::different || run.opens_drive) {
        return false;
    }
    if (verdict == Sameness::same || (devices_known && run.device == drive.device)) {
        // nvme-cli's JSON states no time, so a log that comes again may be of another day.
        const bool again =
            verdict != Sameness::same && run.parts.front().document != 0 && drive.repeats(run);
        return run.time && drive.time ? same_sitting(*run.time, *drive.time) : !again;
    }
    return adjacent && !drive.unplaced && !devices_known && !drive.repeats(run);
}

// Being next is not enough where an earlier drive could as well be the run's, as when one loop
// prints every drive's identity and another every drive's log.
bool has_rival(const DriveGroup& run, const std::vector<DriveGroup>& drives,
               const DriveGroup& latest) {
    return !belongs(run, latest, false) &&
           std::ranges::any_of(drives, [&](const DriveGroup& drive) {
               const auto answered = [&](LogId log) { return drive.mentioned.contains(log); };
               return &drive != &latest && belongs(run, drive, true) &&
                      std::ranges::none_of(run.mentioned, answered);
           });
}

}  // namespace

std::vector<std::vector<KindPart>> group_by_drive(std::vector<KindPart> parts) {
    std::vector<std::vector<KindPart>> result;
    if (parts.size() == 1) {
        result.push_back(std::move(parts));
        return result;
    }
    std::stable_sort(parts.begin(), parts.end(), [](const KindPart& a, const KindPart& b) {
        return std::tie(a.part.line, a.document) < std::tie(b.part.line, b.document);
    });
    std::vector<DriveGroup> runs;
    for (KindPart& part : parts) {
        // Documents of JSON can share a line, and each is a run of its own.
        const KindPart* before = runs.empty() ? nullptr : &runs.back().parts.back();
        if (before == nullptr || before->part.line != part.part.line ||
            before->document != part.document) {
            runs.emplace_back();
        }
        runs.back().add(std::move(part));
    }
    std::vector<DriveGroup> drives;
    std::size_t latest = 0;
    for (DriveGroup& run : runs) {
        const bool follows = !drives.empty() && belongs(run, drives[latest], true);
        run.unplaced = follows && has_rival(run, drives, drives[latest]);
        if (!follows || run.unplaced) {
            const auto home =
                std::find_if(drives.begin(), drives.end(),
                             [&](const DriveGroup& drive) { return belongs(run, drive, false); });
            latest = static_cast<std::size_t>(home - drives.begin());
        }
        if (latest == drives.size()) {
            drives.push_back(std::move(run));
            continue;
        }
        for (KindPart& part : run.parts) {
            drives[latest].add(std::move(part));
        }
    }
    for (DriveGroup& drive : drives) {
        result.push_back(std::move(drive.parts));
    }
    return result;
}

}  // namespace dw::dumps
