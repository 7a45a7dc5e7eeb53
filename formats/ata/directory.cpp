#include "formats/ata/directory.hpp"

namespace dw::ata {

// Log 00h: one page without a checksum. The size of log A is at offset 2 x A.
Directory decode_directory(LogId id, ByteView page) {
    Directory directory{.id = id, .version = page.u16(0)};
    for (std::size_t address = 1; address <= 0xff; ++address) {
        // In the SMART directory the second byte is reserved.
        const std::uint16_t pages =
            id.space == LogId::Space::gpl ? page.u16(2 * address) : page.u8(2 * address);
        if (pages != 0) {
            directory.pages.emplace(static_cast<std::uint8_t>(address), pages);
        }
    }
    return directory;
}

const Directory* directory_for(const Records& records, LogId log) {
    for (const Directory& directory : records.directories) {
        if (directory.id.space == log.space && directory.version != 0) {
            return &directory;
        }
    }
    return nullptr;
}

std::optional<std::uint16_t> listed_pages(const Records& records, LogId log) {
    if (const Directory* directory = directory_for(records, log)) {
        if (const auto entry = directory->pages.find(log.address);
            entry != directory->pages.end()) {
            return entry->second;
        }
    }
    const auto stated = records.stated_pages.find(log);
    return stated == records.stated_pages.end() ? std::nullopt : std::optional(stated->second);
}

}  // namespace dw::ata
