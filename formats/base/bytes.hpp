#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace dw {

using Bytes = std::vector<std::uint8_t>;
using ByteSpan = std::span<const std::uint8_t>;

inline constexpr std::size_t page_size = 512;

[[nodiscard]] ByteSpan as_bytes(std::string_view text);
[[nodiscard]] std::string_view as_text(ByteSpan bytes);
[[nodiscard]] Bytes to_bytes(std::string_view text);

// Where a record lies: in its log's bytes, or in the text of another tool's reading.
struct Origin {
    std::optional<std::uint32_t> offset;  // from the start of the log
    std::uint32_t length = 0;             // bytes, where there is an offset
    std::optional<std::uint32_t> line;    // from 1
    friend bool operator==(const Origin&, const Origin&) = default;
};

// A bounded window on a log that knows where it lies. Integers are little-endian. Reading past
// the end is a decoder's bug, and throws std::out_of_range.
class ByteView {
public:
    ByteView() = default;
    explicit ByteView(ByteSpan bytes, std::size_t offset = 0) : bytes_(bytes), offset_(offset) {}

    [[nodiscard]] std::size_t size() const { return bytes_.size(); }
    [[nodiscard]] ByteSpan bytes() const { return bytes_; }
    [[nodiscard]] Origin origin() const;
    [[nodiscard]] ByteView sub(std::size_t at, std::size_t size) const;

    [[nodiscard]] std::uint64_t integer(std::size_t at, std::size_t width) const;
    [[nodiscard]] std::uint8_t u8(std::size_t at) const;
    [[nodiscard]] std::uint16_t u16(std::size_t at) const;
    [[nodiscard]] std::uint32_t u32(std::size_t at) const;
    [[nodiscard]] std::uint64_t u48(std::size_t at) const { return integer(at, 6); }
    [[nodiscard]] std::uint64_t u64(std::size_t at) const { return integer(at, 8); }

    [[nodiscard]] bool filled_with(std::uint8_t value) const;
    [[nodiscard]] bool all_zero() const { return filled_with(0); }

private:
    ByteSpan bytes_;
    std::size_t offset_ = 0;
};

[[nodiscard]] constexpr bool bit(std::uint64_t value, unsigned position) {
    return ((value >> position) & 1U) != 0;
}

// The parts of a log that were captured. A dump may begin at a later page and a dying drive may
// refuse one in the middle, so there can be holes; they are never filled in.
class LogBytes {
public:
    struct Extent {
        std::size_t offset = 0;
        Bytes bytes;
        friend bool operator==(const Extent&, const Extent&) = default;
    };

    LogBytes() = default;
    explicit LogBytes(Bytes whole);

    // Bytes already held stay as they are. Touching extents are joined.
    void add(std::size_t offset, ByteSpan bytes);
    void add(const LogBytes& other);

    // The same bytes, `distance` further on in the log.
    [[nodiscard]] LogBytes shifted(std::size_t distance) const;

    // Nothing, unless every byte asked for was captured.
    [[nodiscard]] std::optional<ByteView> view(std::size_t offset, std::size_t size) const;
    [[nodiscard]] std::optional<ByteView> page(std::size_t number) const;

    [[nodiscard]] bool empty() const { return extents_.empty(); }
    [[nodiscard]] std::size_t size() const;   // bytes held
    [[nodiscard]] std::size_t end() const;    // offset after the last byte held
    [[nodiscard]] std::size_t pages() const;  // pages up to end(), a part counting as one
    [[nodiscard]] const std::vector<Extent>& extents() const { return extents_; }
    friend bool operator==(const LogBytes&, const LogBytes&) = default;

private:
    std::vector<Extent> extents_;  // ascending, never touching
};

}  // namespace dw
