#include "formats/ata/quirks.hpp"

#include <fmt/core.h>

#include <array>

namespace dw::ata {

const QuirkDescription& describe(Quirk quirk) {
    // In the order of the enum.
    static constexpr std::array<QuirkDescription, 8> table{{
        {"index-in-byte-1", "The firmware keeps the log's index in a reserved byte.",
         "Samsung SP1614C, HD300LJ, HD501LJ, HD080HJ and HD160JJ"},
        {"index-zero-based", "The firmware counts the log's slots from 0 instead of 1.",
         "Hitachi HDS721616PLA380 and others"},
        {"big-endian-error-log",
         "The firmware stores the error count, hours and uptimes with their bytes reversed.",
         "Samsung SV4012H, SV0412H, SV1204H, SP40A2H, SP80A4H and SP8004H"},
        {"big-endian-error-count", "The firmware stores the error count with its bytes reversed.",
         "Samsung SpinPoint V80 and P80"},
        {"swapped-self-test-log",
         "The firmware exchanges the type and status of each self-test, and misplaces the index.",
         "Samsung SV4012H, SV0412H, SV1204H, SP40A2H, SP80A4H and SP8004H"},
        {"plain-lba-order",
         "The firmware stores sector addresses low byte first, where the standard interleaves "
         "them.",
         "Seagate Momentus 5400.6 and Barracuda ES.2, WD Caviar Green and Black, Intel 730 and "
         "many other SSDs"},
        {"strings-not-swapped",
         "The model, serial and firmware came already in reading order, so they were not swapped.",
         "some drivers"},
        {"needless-lba-reordering",
         "The dumping tool took the sector addresses as stored low byte first, but this firmware "
         "follows the standard.",
         "smartctl, with newer firmware of models that once had that habit"},
    }};
    return table.at(static_cast<std::size_t>(quirk));
}

void take_index_from_byte_1(LogId id, ByteView header, Ring& ring,
                            std::vector<Correction>& corrections) {
    const std::uint8_t reserved = header.u8(1);
    if (ring.index == 0U && reserved >= 1 && reserved <= ring.slots.value_or(0)) {
        ring.index = reserved;
        corrections.push_back(
            {Quirk::index_in_byte_1, id, "index 0", fmt::format("index {}", reserved)});
    }
}

}  // namespace dw::ata
