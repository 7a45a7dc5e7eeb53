#include "analyzer/findings/rules.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace dw {

void examine_each_state(const Analysis& analysis, Findings& findings,
                        void (*examine)(const Evidence&, std::uint32_t acquisition, Findings&)) {
    const auto count = static_cast<std::uint32_t>(analysis.acquisitions.size());
    for (std::uint32_t i = count; i-- > 0;) {
        const std::size_t first = findings.size();
        examine(analysis.acquisitions[i].evidence, i, findings);
        for (std::size_t made = first; i + 1 < count && made < findings.size(); ++made) {
            findings[made].text.insert(0, fmt::format("As of acquisition {}: ", i + 1));
        }
    }
}

EventIndexes events_where(const Analysis& analysis, const std::function<bool(const Event&)>& test) {
    EventIndexes indexes;
    for (std::uint32_t i = 0; i < analysis.chronology.events.size(); ++i) {
        if (test(analysis.chronology.events[i])) {
            indexes.push_back(i);
        }
    }
    return indexes;
}

Finding finding_on(const Analysis& analysis, std::string_view code, std::string text,
                   EventIndexes events) {
    constexpr std::size_t most_sources = 8;  // the events lead to the others
    const auto source_of = [&](std::uint32_t i) {
        return analysis.chronology.events[i].sources.front();
    };
    Finding finding = finding_at(source_of(events.front()), code, std::move(text));
    finding.page.reset();
    for (std::size_t i = 1; i < events.size(); ++i) {
        const Source source = source_of(events[i]);
        finding.log = finding.log == source.log ? finding.log : std::nullopt;
        finding.acquisition =
            finding.acquisition == source.acquisition ? finding.acquisition : std::nullopt;
        if (i < most_sources) {
            finding.sources.push_back(source);
        }
    }
    finding.events = std::move(events);
    return finding;
}

Finding finding_at(const Source& source, std::string_view code, std::string text) {
    Finding finding{.code = code,
                    .text = std::move(text),
                    .acquisition = source.acquisition,
                    .log = source.log,
                    .sources = {source}};
    if (source.origin.offset) {
        finding.page = *source.origin.offset / page_size;
    }
    return finding;
}

std::string_view doubt_of_bytes(const Analysis& analysis, const EventIndexes& events) {
    const bool damaged = std::ranges::any_of(events, [&](std::uint32_t i) {
        const Source& source = analysis.chronology.events[i].sources.front();
        return analysis.acquisitions[source.acquisition].fails_checksum(source.log);
    });
    return damaged ? " The log fails a checksum, so its bytes may be damaged." : "";
}

std::string when(const Analysis& analysis, const EventIndexes& events) {
    std::set<PowerOnHours> hours;
    bool unknown = false;
    for (const std::uint32_t i : events) {
        const Event& event = analysis.chronology.events[i];
        if (is_placed(event)) {
            hours.insert(event.hours.candidates->begin(), event.hours.candidates->end());
        } else {
            unknown = true;
        }
    }
    if (hours.empty()) {
        return "at an unknown hour";
    }
    const std::string first = hours_text(*hours.begin());
    return fmt::format("{}{}",
                       hours.size() == 1 ? "at power-on hour " + first
                                         : fmt::format("between power-on hours {} and {}", first,
                                                       hours_text(*hours.rbegin())),
                       unknown ? ", and at an unknown hour" : "");
}

}  // namespace dw
