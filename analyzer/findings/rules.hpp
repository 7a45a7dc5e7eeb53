#pragma once

// The groups of rules, one file each, and what they share.

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/model/analysis.hpp"

namespace dw {

using Findings = std::vector<Finding>;
using EventIndexes = std::vector<std::uint32_t>;

void find_in_entries(const Analysis& analysis, Findings& findings);
void find_in_clocks(const Analysis& analysis, Findings& findings);
void find_in_custody(const Analysis& analysis, Findings& findings);
void find_in_ata_commands(const Analysis& analysis, Findings& findings);
void find_in_ata_state(const Analysis& analysis, Findings& findings);
void find_in_nvme_events(const Analysis& analysis, Findings& findings);
void find_in_nvme_state(const Analysis& analysis, Findings& findings);

// For findings on how the drive stood. The last acquisition leads, and the others' say whose they
// are.
void examine_each_state(const Analysis& analysis, Findings& findings,
                        void (*examine)(const Evidence&, std::uint32_t acquisition, Findings&));

[[nodiscard]] EventIndexes events_where(const Analysis& analysis,
                                        const std::function<bool(const Event&)>& test);

// A finding that rests on these events, of which there must be some, and cites their sources.
[[nodiscard]] Finding finding_on(const Analysis& analysis, std::string_view code, std::string text,
                                 EventIndexes events);

// A finding that rests on one place in one log.
[[nodiscard]] Finding finding_at(const Source& source, std::string_view code, std::string text);

// A sentence, after a space, if any of the events is read from a log that fails a checksum.
[[nodiscard]] std::string_view doubt_of_bytes(const Analysis& analysis, const EventIndexes& events);

// "at power-on hour 55,986", "between power-on hours 3 and 70,000", or "at an unknown hour".
[[nodiscard]] std::string when(const Analysis& analysis, const EventIndexes& events);

}  // namespace dw
