#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "formats/base/bytes.hpp"

namespace dw::sim {

// Writes fields into a log, at offsets from one place in it. Integers are cut to their width.
class FieldWriter {
public:
    explicit FieldWriter(Bytes& log, std::size_t base = 0) : log_(&log), base_(base) {}

    [[nodiscard]] FieldWriter at(std::size_t offset) const {
        return FieldWriter(*log_, base_ + offset);
    }
    void put(std::size_t offset, std::size_t width, std::uint64_t value) const;  // little-endian
    void u8(std::size_t offset, std::uint64_t value) const { put(offset, 1, value); }
    void u16(std::size_t offset, std::uint64_t value) const { put(offset, 2, value); }
    void u32(std::size_t offset, std::uint64_t value) const { put(offset, 4, value); }
    void u48(std::size_t offset, std::uint64_t value) const { put(offset, 6, value); }
    void u64(std::size_t offset, std::uint64_t value) const { put(offset, 8, value); }
    void reverse(std::size_t offset, std::size_t width) const;

    // Both pad with spaces. An ATA string has the two bytes of each word exchanged.
    void text(std::size_t offset, std::size_t width, std::string_view content) const;
    void ata_text(std::size_t offset, std::size_t width, std::string_view content) const;

private:
    Bytes* log_;
    std::size_t base_;
};

// Makes a page sum to 0, also after a test has changed its bytes.
void fix_checksum(Bytes& log, std::size_t page = 0);
void fix_checksums(Bytes& log);

}  // namespace dw::sim
