#include "formats/dumps/merge/identity.hpp"

#include <algorithm>

#include "formats/base/text.hpp"

namespace dw::dumps {

bool shows_drive(const Evidence& evidence) {
    return std::ranges::count(evidence.logs, Availability::present, &LogRecord::availability) > 0;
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
