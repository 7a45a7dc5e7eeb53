#include "analyzer/load/container.hpp"

#include <fmt/core.h>

#include "analyzer/load/budget.hpp"
#include "analyzer/signing/sealed_container.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/import.hpp"
#include "formats/dumps/merge/gaps.hpp"
#include "formats/dumps/merge/merge.hpp"

namespace dw {

Evidence load_container(ByteSpan zip, std::string_view name) {
    Evidence sealed = open_container(zip, name);
    if (sealed.sources.empty()) {
        decode_logs(sealed);
        return sealed;
    }
    std::vector<Evidence> pieces;
    Budget budget(printable(name));
    for (const SourceFile& source : sealed.sources) {
        const std::string shown = fmt::format("{} in {}", source.name, name);
        auto drives = source.content ? dumps::import_file(source, shown) : std::vector<Evidence>();
        if (source.drive >= drives.size()) {
            throw Failure(FailureKind::unusable,
                          fmt::format("{} does not hold the drive that the container names.",
                                      printable(shown)));
        }
        budget.spend(drives);
        pieces.push_back(std::move(drives[source.drive]));
    }
    Evidence direct{.protocol = sealed.protocol, .logs = std::move(sealed.logs)};
    std::erase_if(direct.logs, [](const LogRecord& log) { return log.source.has_value(); });
    if (!direct.logs.empty()) {
        decode_logs(direct);
        pieces.push_back(std::move(direct));
    }
    Evidence evidence = dumps::merge(std::move(pieces));
    dumps::explain_gaps(evidence);
    evidence.acquisition = std::move(sealed.acquisition);
    evidence.seal = std::move(sealed.seal);
    return evidence;
}

}  // namespace dw
