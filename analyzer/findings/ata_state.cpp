// Findings about how an ATA drive stood when it was read.

#include <fmt/core.h>

#include <algorithm>

#include "analyzer/findings/rules.hpp"
#include "formats/ata/smart_data.hpp"
#include "formats/ata/statistics.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

void find_hidden_areas(const ata::Records& records, const Source& identity, Findings& findings) {
    const ata::Identify& identify = *records.identify;
    if (!identify.sectors) {
        return;
    }
    const auto report = [&](std::uint64_t shown, std::uint64_t whole, std::string_view means,
                            const Source& source) {
        if (whole <= shown) {
            return;
        }
        Finding finding = finding_at(
            source, "hidden-area",
            fmt::format("{} hides {} ({} bytes), from sector {} on. An ordinary disk image leaves "
                        "them out.",
                        means, counted(whole - shown, "sector"),
                        grouped((whole - shown) * identify.logical_sector_size), grouped(shown)));
        finding.facts = {{"hidden_sectors", "Hidden sectors", whole - shown}};
        findings.push_back(std::move(finding));
    };
    const std::uint64_t shown = *identify.sectors;
    const std::uint64_t native =
        records.native_max ? std::max(shown, records.native_max->value + 1) : shown;
    report(shown, native, "A limit on the accessible size (HPA or AMAC)", identity);
    if (records.dco_max) {
        report(native, records.dco_max->value + 1,
               records.native_max ? "A configuration overlay (DCO)" : "A size limit (HPA or DCO)",
               {identity.acquisition, LogId::dco_identify(), {.offset = 6, .length = 8}});
    }
}

void examine_identity(const ata::Records& records, std::uint32_t acquisition, Findings& findings) {
    const ata::Identify& identify = *records.identify;
    const Source identity{acquisition, LogId::identify(), identify.origin};
    find_hidden_areas(records, identity, findings);
    if (identify.security && identify.security->enabled) {
        findings.push_back(finding_at(
            identity, "security-enabled",
            identify.security->locked
                ? "A password is set and the drive was locked, so its data could not be read."
                : "A password is set. The drive was unlocked when read, and locks when it loses "
                  "power."));
    }
    if (identify.smart_enabled == false && identify.smart_supported != false) {
        findings.push_back(finding_at(identity, "smart-disabled",
                                      "SMART was switched off when the drive was read."));
    }
    const std::string farm_serial = records.farm ? records.farm->serial : "";
    if (!is_blanked_serial(farm_serial) && !is_blanked_serial(identify.serial) &&
        !contains(identify.serial, farm_serial)) {
        findings.push_back(finding_at(
            {acquisition, LogId::gpl(0xa6), {}}, "serial-mismatch",
            fmt::format("The drive shows the serial number {}, but its FARM log holds {}.",
                        printable(identify.serial), printable(farm_serial))));
    }
}

void find_emptied_log(const ata::Records& records, std::uint32_t acquisition, Findings& findings) {
    const ata::Statistic* reported = ata::find_statistic(records, 4, 8);
    const auto is_empty = [](const ata::ErrorLog& log) {
        return log.count == 0 && log.entries.empty();
    };
    // Many drives keep something else in the statistic, and the true count in this attribute.
    const ata::Attribute* twin = ata::find_attribute(records, 187);
    if (twin != nullptr && twin->raw == 0U) {
        return;
    }
    // The 28-bit logs need not hold the errors of 48-bit commands, so they alone prove nothing.
    if (reported != nullptr && reported->value > 0 && !records.error_logs.empty() &&
        records.error_logs.back().id.address == 0x03 &&
        std::all_of(records.error_logs.begin(), records.error_logs.end(), is_empty)) {
        findings.push_back(finding_at(
            {acquisition, records.statistics->id, reported->origin}, "errors-not-logged",
            fmt::format("The drive's statistics count {} of unreadable data, but its error log "
                        "counts none.",
                        counted(static_cast<std::uint64_t>(reported->value), "report"))));
    }
}

void examine_ata_state(const Evidence& evidence, std::uint32_t i, Findings& findings) {
    const ata::Records& records = evidence.ata;
    if (records.identify) {
        examine_identity(records, i, findings);
    }
    if (records.smart_healthy == false) {
        findings.push_back(finding_at({i, LogId::smart_data(), {}}, "health-failing",
                                      "The drive failed its own health check when it was read."));
    }
    if (const auto& sct = records.sct_status; sct && sct->filled_by_write_same == true) {
        findings.push_back(finding_at({i, sct->id, sct->origin}, "drive-overwritten",
                                      "The drive reports that all its sectors were filled with one "
                                      "pattern, and not written since."));
    }
    find_emptied_log(records, i, findings);
}

}  // namespace

void find_in_ata_state(const Analysis& analysis, Findings& findings) {
    examine_each_state(analysis, findings, examine_ata_state);
}

}  // namespace dw
