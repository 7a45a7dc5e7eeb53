// Findings about how an NVMe drive stood when it was read.

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/findings/rules.hpp"
#include "formats/base/text.hpp"
#include "formats/nvme/names.hpp"

namespace dw {
namespace {

void examine_nvme_health(const nvme::Health& health, std::uint32_t index, Findings& findings) {
    constexpr std::uint8_t temperature_warning = 0x02;  // it passes, and is no failure
    if (const std::uint8_t warnings = health.warnings.value_or(0);
        (warnings & ~temperature_warning) != 0) {
        findings.push_back(
            finding_at({index, nvme::health_log_id, health.origin}, "health-failing",
                       fmt::format("The drive warns that {}.", nvme::warning_names(warnings))));
    }
    if (const auto& count = health.media_errors; count && count->value != 0) {
        findings.push_back(finding_at(
            {index, nvme::health_log_id, count->origin}, "media-errors",
            fmt::format("The drive counts {} over its life: data that it could not read or write "
                        "intact.",
                        counted(count->value, "media error"))));
    }
}

void examine_nvme_capacity(const nvme::Records& records, std::uint32_t index, Findings& findings) {
    if (!records.controller || !records.controller->total_capacity) {
        return;
    }
    const nvme::Controller& controller = *records.controller;
    const std::uint64_t total = controller.total_capacity.value_or(0);
    const std::uint64_t unallocated = controller.unallocated_capacity.value_or(0);
    const std::uint64_t shown =
        records.first_namespace ? records.first_namespace->size.value_or(0) : 0;
    if (shown == 0 || shown > total || unallocated > total - shown) {
        return;  // nothing to compare, or figures that cannot all be true
    }
    // Some drives count a little of their own overhead in the total.
    const std::uint64_t elsewhere = total - shown - unallocated;
    const bool other_namespaces = controller.namespaces > 1U && elsewhere > total / 50;
    if (unallocated == 0 && !other_namespaces) {
        return;
    }
    std::vector<std::string> parts;
    if (unallocated != 0) {
        parts.push_back(grouped(unallocated) + " are in no namespace");
    }
    if (other_namespaces) {
        parts.push_back(grouped(elsewhere) + " seem to be in other namespaces");
    }
    findings.push_back(finding_at(
        {index, LogId::nvme_identify(), controller.origin}, "hidden-area",
        fmt::format("The namespace that was read shows {} of the drive's {}; {}. An image of that "
                    "namespace holds nothing of the rest.",
                    grouped(shown), counted(total, "byte"), listed(parts))));
}

void examine_firmware_slots(const nvme::FirmwareLog& log, std::uint32_t index, Findings& findings) {
    const auto running = std::find_if(log.slots.begin(), log.slots.end(),
                                      [&](const auto& slot) { return slot.number == log.active; });
    std::vector<std::string> others;
    for (const nvme::FirmwareLog::Slot& slot : log.slots) {
        if (running != log.slots.end() && slot.revision != running->revision) {
            others.push_back(
                fmt::format("{} in slot {}{}", printable(slot.revision), slot.number,
                            slot.number == log.next ? ", to run from the next reset" : ""));
        }
    }
    if (!others.empty()) {
        findings.push_back(finding_at({index, nvme::firmware_log_id, running->origin},
                                      "firmware-slots-differ",
                                      fmt::format("The drive runs firmware {}, and also holds {}.",
                                                  printable(running->revision), listed(others))));
    }
}

void examine_nvme_state(const Evidence& evidence, std::uint32_t i, Findings& findings) {
    const nvme::Records& records = evidence.nvme;
    if (records.health) {
        examine_nvme_health(*records.health, i, findings);
    }
    if (records.firmware) {
        examine_firmware_slots(*records.firmware, i, findings);
    }
    examine_nvme_capacity(records, i, findings);
}

void compare_nvme_firmware(const Analysis& analysis, std::uint32_t to, Findings& findings) {
    const auto& before = analysis.acquisitions[to - 1].evidence.nvme.controller;
    const auto& after = analysis.acquisitions[to].evidence.nvme.controller;
    if (!before || !after || before->firmware.empty() || after->firmware.empty() ||
        before->firmware == after->firmware) {
        return;
    }
    Finding finding = finding_at(
        {to, LogId::nvme_identify(), after->origin}, "firmware-command",
        fmt::format("Between acquisitions {} and {}, the firmware changed from {} to {}.", to,
                    to + 1, printable(before->firmware), printable(after->firmware)));
    finding.sources.push_back({to - 1, LogId::nvme_identify(), before->origin});
    findings.push_back(std::move(finding));
}

void say_nvme_has_no_checksums(const Analysis& analysis, Findings& findings) {
    const auto has_bytes = [](const AcquisitionAnalysis& acquisition) {
        return std::any_of(acquisition.logs.begin(), acquisition.logs.end(),
                           [](const LogSummary& log) { return !log.sha256.empty(); });
    };
    const bool bytes =
        std::any_of(analysis.acquisitions.begin(), analysis.acquisitions.end(), has_bytes);
    findings.push_back(
        {.code = "no-checksums",
         .text = fmt::format("NVMe logs have no checksums, so a changed value that is "
                             "still possible cannot be detected. {} checked.",
                             bytes ? "Lengths and ranges were" : "Ranges were")});
}

}  // namespace

void find_in_nvme_state(const Analysis& analysis, Findings& findings) {
    examine_each_state(analysis, findings, examine_nvme_state);
    for (std::uint32_t to = 1; to < analysis.acquisitions.size(); ++to) {
        compare_nvme_firmware(analysis, to, findings);
    }
    say_nvme_has_no_checksums(analysis, findings);
}

}  // namespace dw
