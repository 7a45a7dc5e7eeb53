#include "formats/evidence/sameness.hpp"

#include <fmt/core.h>

#include "formats/base/text.hpp"

namespace dw {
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

std::string difference(const DriveIdentity& first, const DriveIdentity& second) {
    const auto clause = [&](std::string_view what, auto DriveIdentity::*name) {
        return fmt::format("their {} are {} and {}", what, printable(*(first.*name)),
                           printable(*(second.*name)));
    };
    if (first.protocol != second.protocol) {
        return "one is an ATA drive and the other NVMe";
    }
    if (both_differ(first.serial, second.serial)) {
        return clause("serial numbers", &DriveIdentity::serial);
    }
    if (both_differ(first.model, second.model)) {
        return clause("models", &DriveIdentity::model);
    }
    // A bridge may report a name of its own, so the name counts only where serials do not.
    return (!first.serial || !second.serial) && both_differ(first.wwn, second.wwn)
               ? clause("world wide names", &DriveIdentity::wwn)
               : "";
}

Sameness sameness(const DriveIdentity& first, const DriveIdentity& second) {
    if (!difference(first, second).empty()) {
        return Sameness::different;
    }
    return first.serial && second.serial ? Sameness::same : Sameness::possible;
}

}  // namespace dw
