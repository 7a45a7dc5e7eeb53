#include "formats/ata/ring.hpp"

#include <algorithm>

namespace dw::ata {

std::optional<ByteView> slot_bytes(const LogBytes& log, RingLayout layout, std::uint32_t slot) {
    const std::size_t page = slot / layout.per_page;
    const std::size_t place = slot % layout.per_page;
    return log.view(page * page_size + layout.first_offset + place * layout.entry_size,
                    layout.entry_size);
}

std::vector<RingSlot> walk_ring(const LogBytes& log, RingLayout layout, Ring& ring) {
    const std::uint32_t slots = ring.slots.value_or(0);
    const std::uint32_t index = ring.index.value_or(0);
    const bool index_names_a_slot = index >= 1 && index <= slots;
    std::vector<RingSlot> used;
    for (std::uint32_t step = 0; step < slots; ++step) {
        const std::uint32_t slot = index_names_a_slot ? (index + step) % slots : step;
        const auto entry = slot_bytes(log, layout, slot);
        if (entry && !entry->all_zero()) {
            used.push_back({*entry, slot,
                            index_names_a_slot ? std::optional(slots - 1 - step) : std::nullopt});
        }
    }
    ring.order_known = index_names_a_slot || used.empty();
    return used;
}

std::uint32_t ring_pages(const LogBytes& log, std::optional<std::uint16_t> listed) {
    const std::size_t most = 0xffff;  // a directory cannot list more
    std::size_t pages = std::min(log.pages(), most);
    if (!listed) {
        return static_cast<std::uint32_t>(pages);
    }
    while (pages > *listed && log.page(pages - 1).value_or(ByteView{}).all_zero()) {
        --pages;
    }
    return static_cast<std::uint32_t>(std::max<std::size_t>(pages, *listed));
}

std::uint32_t index_after(std::uint32_t count, std::uint32_t slots) {
    return count == 0 || slots == 0 ? 0 : (count - 1) % slots + 1;
}

}  // namespace dw::ata
