#include "analyzer/report/sections/sections.hpp"

namespace dw::doc {

Blocks limits_section(const Analysis& analysis) {
    const bool nvme = analysis.drive.protocol == Protocol::nvme;
    Bullets limits;
    const auto add = [&](const char* lead, const char* text) {
        limits.items.push_back({text, lead});
    };
    add("Hours are not dates.",
        "The drive does not count the time for which it is switched off, which may be years. "
        "Every date here is a bound, and is only as good as the stated time of reading "
        "and the drive's own count of hours.");
    if (nvme) {
        add("Errors carry no time.",
            "An NVMe drive numbers its errors, but records neither their hour nor the commands "
            "that came before. Where another event has a date, a computer told it to the drive, "
            "and may have been wrong.");
    } else {
        add("Counters wrap.",
            "The hour in an entry begins again at 0 after 65,535, about seven and a half years of "
            "running, and the uptime after 49.7 days. Where several hours fit, all are given.");
    }
    add("Logs overwrite themselves.",
        nvme ? "Each has room for a fixed number of entries, and a new one replaces the oldest. "
               "Many NVMe drives also empty their error log when they lose power."
             : "Each has room for a fixed number of entries, and a new one replaces the oldest.");
    add("No record is not proof of no event.",
        nvme ? "Ordinary reading, writing and deleting leave no entry, and not every drive keeps a "
               "record of being formatted or erased."
             : "A command is recorded only if it failed, or came just before one that did. "
               "Ordinary reading, writing and even erasing leave no entry. A recorded command "
               "shows an attempt, not its result.");
    add("The drive can be made to lie.",
        "Service tools can clear its logs, reset its hours and change its serial number, and may "
        "leave no trace.");
    if (nvme) {
        add("NVMe logs have no checksums.",
            "Only their lengths and ranges can be checked, so damage to them may go unnoticed.");
    } else {
        add("A valid checksum is not proof of authenticity.",
            "It guards against accidents. Anyone who alters a log can work it out again.");
    }
    return {std::move(limits)};
}

}  // namespace dw::doc
