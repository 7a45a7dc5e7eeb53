#include "corpus/simulator/field_writer.hpp"

#include <utility>

namespace dw::sim {

void FieldWriter::put(std::size_t offset, std::size_t width, std::uint64_t value) const {
    for (std::size_t i = 0; i < width; ++i, value >>= 8U) {
        log_->at(base_ + offset + i) = static_cast<std::uint8_t>(value);
    }
}

void FieldWriter::reverse(std::size_t offset, std::size_t width) const {
    for (std::size_t i = 0; i < width / 2; ++i) {
        std::swap(log_->at(base_ + offset + i), log_->at(base_ + offset + width - 1 - i));
    }
}

void FieldWriter::text(std::size_t offset, std::size_t width, std::string_view content) const {
    for (std::size_t i = 0; i < width; ++i) {
        u8(offset + i, static_cast<std::uint8_t>(i < content.size() ? content[i] : ' '));
    }
}

void FieldWriter::ata_text(std::size_t offset, std::size_t width, std::string_view content) const {
    text(offset, width, content);
    for (std::size_t i = 0; i < width; i += 2) {
        reverse(offset + i, 2);
    }
}

void fix_checksum(Bytes& log, std::size_t page) {
    std::uint8_t& checksum = log.at(page * page_size + page_size - 1);
    unsigned sum = 0;
    for (const std::uint8_t byte : ByteSpan(log).subspan(page * page_size, page_size - 1)) {
        sum += byte;
    }
    checksum = static_cast<std::uint8_t>(0U - sum);
}

void fix_checksums(Bytes& log) {
    for (std::size_t page = 0; page < log.size() / page_size; ++page) {
        fix_checksum(log, page);
    }
}

}  // namespace dw::sim
