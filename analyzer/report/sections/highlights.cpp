// The findings in brief, for the first page and for the terminal.

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/model/fact_keys.hpp"
#include "analyzer/report/sections/findings.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

// A bare title such as "The drive was sent a command to erase data" would mislead on its own.
std::string attempt_in_words(const Analysis& analysis, const FindingGroup& group) {
    const std::vector<Event>& events = analysis.chronology.events;
    std::optional<UtcTime> latest;
    bool dated = true;
    std::vector<std::string> refused;
    bool first_step_only = true;
    for (const Finding* finding : group.findings) {
        if (find_fact(finding->facts, attempt_fact::refused) != nullptr) {
            refused.push_back(fact_text(finding->facts, attempt_fact::command));
        }
        first_step_only &= find_fact(finding->facts, attempt_fact::first_step_only) != nullptr;
        for (const std::uint32_t index : finding->events) {
            const Calendar& calendar = events[index].calendar;
            dated = dated && calendar.latest && !calendar.latest_from_anchor;
            latest = std::max(latest, calendar.latest);
        }
    }
    std::string text =
        dated && latest ? fmt::format("That was no later than {}.", day_text(*latest)) : "";
    if (first_step_only) {
        append(text, "The log shows only the first step, which itself erases nothing.");
        return text;
    }
    append(text, "The log shows the attempt, but not that it succeeded");
    text += refused.empty() ? "." : fmt::format(": {} ended in an error.", listed(refused));
    return text;
}

std::string first_of_group(const FindingGroup& group) {
    const std::size_t more = group.findings.size() - 1;
    return group.findings.front()->text +
           (more == 0 ? ""
                      : fmt::format(" This rule was met {}, with details that may differ.",
                                    more == 1 ? "once more" : counted(more, "more time")));
}

std::string gist_of(const Analysis& analysis, const FindingGroup& group) {
    constexpr std::size_t longest_caution = 100;
    const Finding& first = *group.findings.front();
    if (group.rule->weight != FindingRule::Weight::attention &&
        first.text.size() > longest_caution) {
        return {};
    }
    if (first.code.ends_with("-command") && !first.events.empty() &&
        analysis.drive.protocol == Protocol::ata) {
        return attempt_in_words(analysis, group);
    }
    return first_of_group(group);
}

// Faults whose titles mean nothing to a lay reader.
bool is_technical(std::string_view code) {
    return code == "checksum-mismatch" || code == "version-unexpected" ||
           code == "index-out-of-range" || code == "count-index-mismatch";
}

}  // namespace

Answer what_stands_out(const Analysis& analysis) {
    constexpr std::size_t most_cautions = 4;
    constexpr std::size_t room = 700;  // characters; past them a finding gets only its title
    Answer answer{"What stands out?"};
    const std::vector<FindingGroup> groups = group_findings(analysis);
    std::size_t used = 0;
    std::vector<std::uint32_t> technical;
    for (const FindingGroup& group : groups) {
        const FindingRule::Weight weight = group.rule->weight;
        if (is_technical(group.rule->code)) {
            technical.push_back(static_cast<std::uint32_t>(group.number - 1));
            continue;
        }
        if (weight == FindingRule::Weight::note || (weight == FindingRule::Weight::caution &&
                                                    answer.bullets.items.size() >= most_cautions)) {
            continue;
        }
        std::string text = gist_of(analysis, group);
        used += text.size();
        text.resize(used > room && group.number > 1 ? 0 : text.size());
        append(text, fmt::format("(Finding {})", group.number));
        answer.bullets.items.push_back({text, sentence(group.rule->title), id_of(group)});
    }
    const std::size_t named = answer.bullets.items.size() + technical.size();
    if (!technical.empty()) {
        answer.bullets.items.push_back(
            {fmt::format("That limits what it can prove. (Finding{} {})",
                         technical.size() > 1 ? "s" : "", numbers_text(technical)),
             "A log is damaged, or is not kept as the standard lays down.",
             id_of(groups[technical.front()])});
    }
    std::string text = "Section 6 gives the innocent explanations, which should be read too.";
    if (answer.bullets.items.empty()) {
        text = "Nothing more, by the program's rules, in the logs that could be read.";
        append(text, groups.empty() ? ""
                                    : fmt::format("Section 6 has {} for context.",
                                                  counted(groups.size(), "note")));
    } else if (named < groups.size()) {
        text = fmt::format("Section 6 gives all {} findings, with their innocent explanations.",
                           groups.size());
    }
    answer.paragraphs.push_back({text});
    return answer;
}

Answer every_finding(const Analysis& analysis) {
    Answer answer{"Findings"};
    for (const FindingGroup& group : group_findings(analysis)) {
        answer.bullets.items.push_back(
            {first_of_group(group),
             fmt::format("[{}] {}", to_string(group.rule->weight), sentence(group.rule->title))});
    }
    answer.paragraphs.push_back(
        {answer.bullets.items.empty()
             ? "None in the logs that could be read."
             : "The full report, written with -o DIR, gives the innocent explanations of each."});
    return answer;
}

}  // namespace dw::doc
