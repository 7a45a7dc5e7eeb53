#include "formats/dumps/merge/identity.hpp"

#include <algorithm>

#include "formats/base/text.hpp"

namespace dw::dumps {
namespace {

constexpr std::size_t longest_name = 80;  // twice what a drive can hold

bool both_differ(const std::optional<std::string>& first,
                 const std::optional<std::string>& second) {
    return first && second && first->compare(0, longest_name, *second, 0, longest_name) != 0 &&
           comparable_name(*first) != comparable_name(*second);
}

}  // namespace

std::string comparable_name(std::string_view name) {
    std::string plain;
    for (const char c :
         trim(name.substr(0, name.substr(0, longest_name).find('\0')).substr(0, longest_name))) {
        const char shown = c == '\t' ? ' ' : c < ' ' || c > '~' ? '?' : c;
        if (shown != ' ' || !plain.ends_with(' ')) {
            plain += shown;
        }
    }
    return plain;
}

Sameness sameness(const DriveIdentity& first, const DriveIdentity& second) {
    if (first.protocol != second.protocol || both_differ(first.serial, second.serial) ||
        both_differ(first.model, second.model)) {
        return Sameness::different;
    }
    if (first.serial && second.serial) {
        return Sameness::same;
    }
    return both_differ(first.wwn, second.wwn) ? Sameness::different : Sameness::possible;
}

bool is_one_drive(const std::vector<Evidence>& drives) {
    const DriveIdentity first = identity_of(drives.front());
    return std::all_of(drives.begin() + 1, drives.end(), [&](const Evidence& drive) {
        return sameness(first, identity_of(drive)) == Sameness::same;
    });
}

bool same_sitting(const StatedTime& first, const StatedTime& second) {
    // Zones run from 12 hours behind UTC to 14 ahead.
    const bool one_is_utc = first.zone == "UTC" || second.zone == "UTC";
    const std::chrono::hours between_zones(first.zone == second.zone ? 0 : one_is_utc ? 14 : 26);
    return std::chrono::abs(first.clock - second.clock) <= between_zones + std::chrono::hours(1);
}

std::string describe(const DriveIdentity& drive) {
    const std::string unnamed = drive.protocol == Protocol::ata ? "an ATA drive" : "an NVMe drive";
    return printable(drive.model.value_or(unnamed)) +
           (drive.serial ? ", serial " + printable(*drive.serial) : ", no serial number");
}

}  // namespace dw::dumps
