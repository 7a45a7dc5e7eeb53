#include "analyzer/load/container.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/load/budget.hpp"
#include "analyzer/signing/sealed_container.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/import.hpp"
#include "formats/dumps/merge/gaps.hpp"
#include "formats/dumps/merge/merge.hpp"

namespace dw {
namespace {

// A later release may divide a file into drives differently, so the stored number of the drive
// yields to the lines at which its logs were found.
std::size_t sealed_drive(const Evidence& sealed, std::size_t source,
                         const std::vector<Evidence>& drives) {
    const auto fit = [&](std::size_t drive) {
        std::size_t score = 0;
        for (const LogRecord& stored : sealed.logs) {
            const LogRecord* log =
                drive < drives.size() ? find_log(drives[drive], stored.id) : nullptr;
            if (stored.source == source && stored.line && log != nullptr &&
                log->line == stored.line) {
                const bool names_drive =
                    stored.id == LogId::identify() || stored.id == LogId::nvme_identify();
                score += names_drive ? sealed.logs.size() : 1;
            }
        }
        return score;
    };
    std::size_t best = sealed.sources[source].drive;
    std::size_t best_fit = fit(best);
    for (std::size_t drive = 0; drive < drives.size(); ++drive) {
        if (const std::size_t score = fit(drive); score > best_fit) {
            best = drive;
            best_fit = score;
        }
    }
    return best;
}

}  // namespace

Evidence load_container(ByteSpan zip, std::string_view name) {
    Evidence sealed = open_container(zip, name);
    if (sealed.sources.empty()) {
        decode_logs(sealed);
        return sealed;
    }
    if (!std::ranges::all_of(sealed.logs,
                             [](const LogRecord& log) { return log.source.has_value(); })) {
        throw Failure(
            FailureKind::unusable,
            fmt::format("{} holds imported files, and also logs that come from none of them.",
                        printable(name)));
    }
    std::vector<Evidence> pieces;
    Budget budget(printable(name));
    for (std::size_t number = 0; number < sealed.sources.size(); ++number) {
        const SourceFile& source = sealed.sources[number];
        const std::string shown = fmt::format("{} in {}", source.name, name);
        auto drives = source.content ? dumps::import_file(source, shown) : std::vector<Evidence>();
        const std::size_t drive = sealed_drive(sealed, number, drives);
        if (drive >= drives.size()) {
            throw Failure(FailureKind::unusable,
                          fmt::format("{} does not hold the drive that the container names.",
                                      printable(shown)));
        }
        budget.spend(drives);
        pieces.push_back(std::move(drives[drive]));
    }
    Evidence evidence = dumps::merge(std::move(pieces));
    dumps::explain_gaps(evidence);
    evidence.acquisition = std::move(sealed.acquisition);
    evidence.seal = std::move(sealed.seal);
    return evidence;
}

}  // namespace dw
