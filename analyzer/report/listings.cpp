#include <algorithm>

#include "analyzer/inspect/fields.hpp"
#include "analyzer/report/compose.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

// Bytes that are not believed are marked, but not read: they may happen to spell a command.
std::optional<ByteListing> listing_of(const Analysis& analysis, const Source& source,
                                      bool believed) {
    constexpr std::uint32_t most_bytes = 512;
    const LogRecord* const log =
        find_log(analysis.acquisitions.at(source.acquisition).evidence, source.log);
    if (log == nullptr || !source.origin.offset) {
        return std::nullopt;
    }
    const std::uint32_t length = std::min(source.origin.length, most_bytes);
    ByteListing listing{source_text(analysis, source) + ": " +
                        counted(source.origin.length, "byte") + " at face value" +
                        (length < source.origin.length ? ", of which these are the first" : "")};
    for (dw::Field& field : fields_of(source.log, log->bytes, *source.origin.offset, length)) {
        if (const auto bytes = log->bytes.view(field.offset, std::min(field.length, most_bytes))) {
            listing.runs.push_back({
                .offset = field.offset,
                .bytes = {bytes->bytes().begin(), bytes->bytes().end()},
                .group = std::move(field.section),
                .name = std::move(field.name),
                .value = believed ? std::move(field.value) : "",
                .tone = field.amiss
                            ? Tone::alarm
                            : (field.kind == dw::Field::Kind::data ? Tone::plain : Tone::neutral),
            });
        }
    }
    return listing.runs.empty() ? std::nullopt : std::optional(std::move(listing));
}

}  // namespace

void add_listings(Document& document, const Analysis& analysis) {
    constexpr std::size_t most_listings = 3;
    for (Entry& entry : document.entries) {
        const Event& event = analysis.chronology.events.at(entry.event - 1);
        for (const Source& source : event.sources) {
            if (entry.listings.size() == most_listings) {
                break;
            }
            if (auto listing = listing_of(analysis, source, event.implausible.empty())) {
                entry.listings.push_back(std::move(*listing));
            }
        }
    }
}

}  // namespace dw::doc
