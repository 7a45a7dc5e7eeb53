#include "formats/base/bytes.hpp"

#include <algorithm>
#include <stdexcept>

namespace dw {

ByteSpan as_bytes(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

std::string_view as_text(ByteSpan bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

Bytes to_bytes(std::string_view text) {
    const ByteSpan bytes = as_bytes(text);
    return {bytes.begin(), bytes.end()};
}

Origin ByteView::origin() const {
    return {.offset = static_cast<std::uint32_t>(offset_),
            .length = static_cast<std::uint32_t>(size())};
}

ByteView ByteView::sub(std::size_t at, std::size_t size) const {
    if (at > bytes_.size() || size > bytes_.size() - at) {
        throw std::out_of_range("read past the end of a structure");
    }
    return ByteView(bytes_.subspan(at, size), offset_ + at);
}

std::uint64_t ByteView::integer(std::size_t at, std::size_t width) const {
    const ByteSpan field = sub(at, width).bytes_;
    std::uint64_t value = 0;
    for (std::size_t i = width; i-- > 0;) {
        value = value << 8 | field[i];
    }
    return value;
}

std::uint8_t ByteView::u8(std::size_t at) const {
    return static_cast<std::uint8_t>(integer(at, 1));
}

std::uint16_t ByteView::u16(std::size_t at) const {
    return static_cast<std::uint16_t>(integer(at, 2));
}

std::uint32_t ByteView::u32(std::size_t at) const {
    return static_cast<std::uint32_t>(integer(at, 4));
}

bool ByteView::filled_with(std::uint8_t value) const {
    return std::all_of(bytes_.begin(), bytes_.end(), [=](std::uint8_t b) { return b == value; });
}

namespace {

std::size_t end_of(const LogBytes::Extent& extent) {
    return extent.offset + extent.bytes.size();
}

}  // namespace

LogBytes::LogBytes(Bytes whole) {
    if (!whole.empty()) {
        extents_.push_back({0, std::move(whole)});
    }
}

void LogBytes::add(std::size_t offset, ByteSpan bytes) {
    if (bytes.empty()) {
        return;
    }
    const std::size_t stop = offset + bytes.size();
    auto host = std::partition_point(extents_.begin(), extents_.end(),
                                     [=](const Extent& e) { return end_of(e) < offset; });
    if (host == extents_.end() || host->offset > offset) {
        host = extents_.insert(host, Extent{offset, {}});
    }
    const auto grow_to = [&](std::size_t target) {
        if (const std::size_t from = end_of(*host); from < target) {
            const ByteSpan fresh = bytes.subspan(from - offset, target - from);
            host->bytes.insert(host->bytes.end(), fresh.begin(), fresh.end());
        }
    };
    auto next = host + 1;
    for (; next != extents_.end() && next->offset <= stop; ++next) {
        grow_to(next->offset);
        host->bytes.insert(host->bytes.end(), next->bytes.begin(), next->bytes.end());
    }
    grow_to(stop);
    extents_.erase(host + 1, next);
}

// Several extents go in one ascending pass, since adding into the middle moves every extent after
// it.
void LogBytes::add(const LogBytes& other) {
    if (other.extents_.size() <= 1 || other.extents_.front().offset >= end()) {
        for (const Extent& extent : other.extents_) {
            add(extent.offset, extent.bytes);
        }
        return;
    }
    LogBytes joined;
    auto own = extents_.begin();
    const auto take_own_below = [&](std::size_t offset) {
        for (; own != extents_.end() && own->offset < offset; ++own) {
            joined.add(own->offset, own->bytes);
        }
    };
    for (const Extent& extent : other.extents_) {
        take_own_below(end_of(extent));
        joined.add(extent.offset, extent.bytes);
    }
    take_own_below(end());
    *this = std::move(joined);
}

LogBytes LogBytes::shifted(std::size_t distance) const {
    LogBytes moved = *this;
    for (Extent& extent : moved.extents_) {
        extent.offset += distance;
    }
    return moved;
}

std::optional<ByteView> LogBytes::view(std::size_t offset, std::size_t size) const {
    const auto extent = std::partition_point(extents_.begin(), extents_.end(),
                                             [=](const Extent& e) { return end_of(e) <= offset; });
    if (extent == extents_.end() || extent->offset > offset || size > end_of(*extent) - offset) {
        return std::nullopt;
    }
    return ByteView(extent->bytes, extent->offset).sub(offset - extent->offset, size);
}

std::optional<ByteView> LogBytes::page(std::size_t number) const {
    return view(number * page_size, page_size);
}

std::size_t LogBytes::size() const {
    std::size_t total = 0;
    for (const Extent& extent : extents_) {
        total += extent.bytes.size();
    }
    return total;
}

std::size_t LogBytes::end() const {
    return extents_.empty() ? 0 : end_of(extents_.back());
}

std::size_t LogBytes::pages() const {
    return (end() + page_size - 1) / page_size;
}

}  // namespace dw
