#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/model/fact.hpp"

namespace dw {

// What every finding of one code shares. finding_rules.cpp holds the table.
struct FindingRule {
    enum class Nature : std::uint8_t { observation, inference };
    enum class Weight : std::uint8_t {
        note,       // a firmware habit, or context
        caution,    // limits what the logs can prove
        attention,  // an examiner should look
    };
    // The protocols for which a single smartctl capture could show it.
    enum class Samples : std::uint8_t { none, ata, nvme, both };
    std::string_view code;
    std::string_view title;
    Nature nature = Nature::observation;
    Weight weight = Weight::note;
    std::string_view rule;
    std::string_view innocent;  // explanations that involve no wrongdoing
    Samples samples = Samples::both;
};

// Throws std::logic_error for a code that is not in the table.
[[nodiscard]] const FindingRule& finding_rule(std::string_view code);
[[nodiscard]] const std::vector<FindingRule>& finding_rules();

// How many of the public sample drives of this protocol show a finding.
struct Prevalence {
    std::uint32_t drives = 0;
    std::uint32_t of = 0;
};

struct Finding {
    std::string_view code;  // a literal from the table
    std::string text;       // what was found here, in whole sentences
    std::optional<std::uint32_t> acquisition;
    std::optional<LogId> log;
    std::optional<std::uint32_t> page;
    std::vector<Source> sources;
    std::vector<std::uint32_t> events;  // indexes into Chronology::events
    std::vector<Fact> facts;
    std::string attributed_to;  // another tool, where the statement is its own
    bool beyond_samples =
        false;  // it rests on an anchor or a second acquisition, as no sample does
    std::optional<Prevalence> prevalence;  // nothing where the samples could not show it
};

[[nodiscard]] std::string_view to_string(FindingRule::Nature nature);
[[nodiscard]] std::string_view to_string(FindingRule::Weight weight);

}  // namespace dw
