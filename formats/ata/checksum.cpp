#include "formats/ata/checksum.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace dw::ata {

bool is_checksummed(LogId log) {
    constexpr std::array<std::uint8_t, 8> addresses{0x01, 0x02, 0x03, 0x06, 0x07, 0x09, 0x10, 0x11};
    return log == LogId::smart_data() || log == LogId::smart_thresholds() ||
           std::any_of(addresses.begin(), addresses.end(),
                       [=](std::uint8_t address) { return log.is_ata_log(address); });
}

std::optional<PageChecksum> page_checksum(LogId log, std::size_t number, ByteView page) {
    const bool has_integrity_word = log == LogId::identify() || log == LogId::dco_identify() ||
                                    (log.is_ata_log(0x30) && number == 1);
    if (!is_checksummed(log) && !(has_integrity_word && page.u8(510) == 0xa5)) {
        return std::nullopt;
    }
    const ByteSpan covered = page.sub(0, 511).bytes();
    const unsigned sum = std::accumulate(covered.begin(), covered.end(), 0U);
    return PageChecksum{.stored = page.u8(511), .computed = static_cast<std::uint8_t>(0U - sum)};
}

}  // namespace dw::ata
