#include <doctest/doctest.h>

#include "tests/fuzz/targets/target.hpp"

namespace dw::fuzz {

TEST_CASE("every fuzz target has seeds, accepts them, and survives their halves and its finds") {
    for (const Target& target : all_targets()) {
        INFO(target.name);
        const std::vector<Bytes> seeds = target.seeds();
        CHECK(!seeds.empty());
        for (const Bytes& seed : seeds) {
            CHECK_NOTHROW(target.run(seed));
            CHECK_NOTHROW(feed(target, ByteSpan(seed).first(seed.size() / 2)));
        }
        CHECK_NOTHROW(feed(target, {}));
        for (const Bytes& find : finds_of(target)) {
            CHECK_NOTHROW(feed(target, find));
        }
    }
}

}  // namespace dw::fuzz
