#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "analyzer/batch/entry.hpp"

namespace dw::batch {

// One of several parts of a batch. An input stays in its shard when others come and go.
struct Shard {
    static constexpr std::uint64_t most = 100'000;
    std::uint64_t number = 1;  // from 1
    std::uint64_t of = 1;

    [[nodiscard]] bool holds(InputId id) const { return id % of + 1 == number; }
    friend bool operator==(const Shard&, const Shard&) = default;
};

[[nodiscard]] std::optional<Shard> parse_shard(std::string_view text);  // "2/8"
[[nodiscard]] std::string to_string(Shard shard);

// A shard's files are named with this, then a dot: "shard-2-of-8".
[[nodiscard]] std::string file_stem(Shard shard);
[[nodiscard]] std::optional<Shard> shard_of_file(std::string_view name);

}  // namespace dw::batch
