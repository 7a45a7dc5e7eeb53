#include <fmt/core.h>

#include "analyzer/findings/prevalence.hpp"
#include "analyzer/manual/manual.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

constexpr std::string_view findings_introduction = R"(# Findings

A finding is something in the evidence that an examiner should know of. It is no accusation, and it
does not change the exit code. An *observation* can be read from the logs; an *inference* follows by a
rule of [methods.md](methods.md) that could be wrong for some firmware.

The last two columns count the drives that show it in a public sample of {} ATA and {} NVMe
drives ([validation.md](validation.md)). Each is one smartctl capture, so a dash marks what that could
not show. A finding of one protocol has 0 or a dash for the other. The sample is of volunteers' and
companies' drives, not of seized ones.

`./run prevalence` counts them again, and writes this page from the program's own table.
)";

std::string drives_showing(std::string_view code, Protocol protocol) {
    const auto prevalence = prevalence_of(code, protocol);
    return prevalence ? grouped(prevalence->drives) : "–";
}

std::string findings_table(FindingRule::Weight weight, std::string_view heading) {
    std::string text = fmt::format(
        "\n## {}\n\n| Code | Rule | Innocent explanations | ATA | NVMe |\n|---|---|---|--:|--:|\n",
        heading);
    for (const FindingRule& rule : finding_rules()) {
        if (rule.weight == weight) {
            text += fmt::format("| `{}` ({}) | **{}.** {} | {} | {} | {} |\n", rule.code,
                                to_string(rule.nature), rule.title, rule.rule, rule.innocent,
                                drives_showing(rule.code, Protocol::ata),
                                drives_showing(rule.code, Protocol::nvme));
        }
    }
    return text;
}

}  // namespace

std::string findings_page() {
    using enum FindingRule::Weight;
    return fmt::format(findings_introduction, grouped(sample_size(Protocol::ata)),
                       grouped(sample_size(Protocol::nvme))) +
           findings_table(attention, "Attention: an examiner should look") +
           findings_table(caution, "Caution: limits on what the logs can prove") +
           findings_table(note, "Notes: firmware habits, and context");
}

}  // namespace dw::cli
