#include "analyzer/report/sections/findings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/wording.hpp"
#include "formats/base/text.hpp"

namespace dw::doc {
namespace {

std::string prevalence_text(const std::optional<Prevalence>& prevalence, Protocol protocol) {
    if (!prevalence || prevalence->of == 0) {
        return "Not known: the public sample of drives could not show it.";
    }
    const double percent = 100.0 * prevalence->drives / prevalence->of;
    const std::string sample =
        fmt::format("{} {} drives in a public sample", grouped(prevalence->of),
                    protocol == Protocol::nvme ? "NVMe" : "ATA");
    if (prevalence->drives == 0) {
        return fmt::format("Seen on none of {}.", sample);
    }
    return fmt::format("Seen on {} of {} ({}).", grouped(prevalence->drives), sample,
                       percent < 0.1 ? "under 0.1%" : fmt::format("{:.1f}%", percent));
}

Card::Statement statement_of(const Analysis& analysis, const Finding& finding) {
    std::string basis = sentence(facts_text(finding.facts));
    if (!finding.attributed_to.empty()) {
        append(basis, fmt::format("This is {}'s own statement.", finding.attributed_to));
    }
    // A finding cites the sources of its first few events only.
    constexpr std::size_t most = 4;
    const bool cites_all =
        finding.events.size() <= finding.sources.size() || finding.sources.size() <= most;
    std::string source =
        cites_all ? sources_text(analysis, finding.sources, most)
                  : sources_text(analysis,
                                 {finding.sources.begin(), finding.sources.begin() + most}, most) +
                        ", and others";
    if (source.empty() && finding.log) {
        source = source_text(analysis, {finding.acquisition.value_or(0), *finding.log, {}});
        append(source, finding.page ? fmt::format("page {}", *finding.page) : "", ", ");
    } else if (source.empty() && finding.acquisition && analysis.acquisitions.size() > 1) {
        source = fmt::format("acquisition #{}", *finding.acquisition + 1);
    }
    append(basis, source.empty() ? "" : "Source: " + source + ".");
    if (finding.events.empty()) {
        return {finding.text, basis};
    }
    append(basis, fmt::format("Timeline event{} {}.", finding.events.size() > 1 ? "s" : "",
                              numbers_text(finding.events)));
    return {finding.text, basis, std::ranges::min(finding.events) + 1};
}

Card card_of(const Analysis& analysis, const FindingGroup& group) {
    constexpr std::size_t most_statements = 8;
    const FindingRule& rule = *group.rule;
    const bool attention = rule.weight == FindingRule::Weight::attention;
    const bool caution = rule.weight == FindingRule::Weight::caution;
    Card card{
        .id = id_of(group),
        .title = fmt::format("Finding {}: {}", group.number, rule.title),
        .tag = fmt::format("{}, {}", capitalised(to_string(rule.weight)), to_string(rule.nature)),
        .tone = attention ? Tone::alarm : (caution ? Tone::doubt : Tone::neutral),
    };
    for (const Finding* finding : group.findings) {
        if (card.statements.size() == most_statements) {
            card.statements.push_back(
                {fmt::format("The file report.json (see section 10) lists {} of this kind.",
                             counted(group.findings.size() - most_statements, "further finding"))});
            break;
        }
        card.statements.push_back(statement_of(analysis, *finding));
    }
    add_field(card.fields, "Innocent explanations", std::string(rule.innocent));
    const bool sampled = std::ranges::none_of(group.findings, &Finding::beyond_samples);
    add_field(card.fields, "How common",
              prevalence_text(sampled ? group.findings.front()->prevalence : std::nullopt,
                              analysis.drive.protocol));
    add_field(card.fields, "Rule", fmt::format("{} [{}]", rule.rule, rule.code));
    return card;
}

}  // namespace

std::vector<FindingGroup> group_findings(const Analysis& analysis) {
    std::vector<FindingGroup> groups;
    for (const Finding& finding : analysis.findings) {
        const auto same = std::ranges::find_if(
            groups, [&](const FindingGroup& group) { return group.rule->code == finding.code; });
        if (same == groups.end()) {
            groups.push_back({groups.size() + 1, &finding_rule(finding.code), {&finding}});
        } else {
            same->findings.push_back(&finding);
        }
    }
    return groups;
}

std::string id_of(const FindingGroup& group) {
    return fmt::format("finding-{}", group.number);
}

Blocks findings_section(const Analysis& analysis) {
    if (analysis.findings.empty()) {
        return {Paragraph{
            "None of the program's rules was met by the logs that could be read. That is not "
            "proof that nothing happened: see the limits in section 7."}};
    }
    Blocks blocks{
        Paragraph{
            "Each finding comes from a fixed rule. Odd is not guilty: healthy drives show "
            "many oddities, and what a finding means for the case is for the examiner to say."},
        Note{"An observation is read straight from the logs; an inference is reasoned from them. "
             "\"Attention\" means that an examiner should look, \"caution\" limits what the logs "
             "can prove, and a \"note\" gives context. The public sample is of volunteers' drives, "
             "not a random sample of all drives."}};
    for (const FindingGroup& group : group_findings(analysis)) {
        blocks.emplace_back(card_of(analysis, group));
    }
    return blocks;
}

}  // namespace dw::doc
