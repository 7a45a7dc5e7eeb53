#include "formats/base/bytes.hpp"

#include <doctest/doctest.h>

#include <limits>
#include <stdexcept>

#include "formats/base/sha256.hpp"

namespace dw {

TEST_CASE("a view reads unaligned little-endian integers") {
    const Bytes bytes{0xff, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x88};
    const ByteView view(bytes);
    CHECK(view.u8(1) == 0x01);
    CHECK(view.u16(1) == 0x0201);
    CHECK(view.u32(1) == 0x0403'0201);
    CHECK(view.u48(1) == 0x0605'0403'0201);
    CHECK(view.u64(1) == 0x8807'0605'0403'0201);
}

TEST_CASE("a view knows where it lies, and cannot be read past its end") {
    const Bytes bytes(100);
    const ByteView inner = ByteView(bytes, 512).sub(10, 20).sub(4, 6);
    CHECK(inner.origin() == Origin{.offset = 526, .length = 6});
    CHECK(inner.u16(4) == 0);
    CHECK_THROWS_AS((void)inner.u16(5), std::out_of_range);
    CHECK_THROWS_AS((void)inner.sub(2, std::numeric_limits<std::size_t>::max()), std::out_of_range);
}

TEST_CASE("a hole in a log is never filled in") {
    LogBytes log;
    log.add(2 * page_size, Bytes(page_size + 10, 3));
    log.add(0, Bytes(page_size, 1));
    CHECK(log.size() == 2 * page_size + 10);
    CHECK(log.end() == 3 * page_size + 10);
    CHECK(log.pages() == 4);
    CHECK(log.page(0)->filled_with(1));
    CHECK(!log.page(1));
    CHECK(log.page(2)->origin().offset == 2 * page_size);
    CHECK(!log.page(3));
    CHECK(!log.view(page_size - 1, 2));
}

TEST_CASE("bytes already held stay when more are added over them") {
    LogBytes log;
    log.add(2, Bytes{1, 1});
    log.add(6, Bytes{2});
    log.add(0, Bytes(8, 9));
    CHECK(log == LogBytes(Bytes{9, 9, 1, 1, 9, 9, 2, 9}));
    log.add(8, Bytes{5});
    CHECK(log.extents().size() == 1);
    CHECK(log.end() == 9);
}

TEST_CASE("a log with no bytes has no pages") {
    LogBytes log{Bytes{}};
    log.add(100, {});
    CHECK(log.empty());
    CHECK(log.pages() == 0);
    CHECK(!log.view(0, 1));
}

TEST_CASE("SHA-256 gives the published values") {
    CHECK(sha256_hex({}) == "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
    CHECK(sha256_hex(as_bytes("abc")) ==
          "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

TEST_CASE("joining two logs with holes keeps the bytes already held") {
    LogBytes held;
    held.add(2, as_bytes("cd"));
    held.add(8, as_bytes("i"));
    LogBytes other;
    other.add(0, as_bytes("ABCDE"));
    other.add(7, as_bytes("HIJ"));
    held.add(other);
    CHECK(held.extents() ==
          std::vector<LogBytes::Extent>{{0, to_bytes("ABcdE")}, {7, to_bytes("HiJ")}});
    CHECK(held.shifted(3).extents().back().offset == 10);
}

}  // namespace dw
