#include "analyzer/batch/shard.hpp"

#include <fmt/core.h>

#include "formats/base/text.hpp"

namespace dw::batch {
namespace {

std::optional<Shard> shard_numbered(std::string_view number_text, std::string_view of_text) {
    const auto number = parse_unsigned(number_text);
    const auto of = parse_unsigned(of_text);
    if (!number || !of || *number < 1 || *number > *of || *of > Shard::most) {
        return std::nullopt;
    }
    return Shard{.number = *number, .of = *of};
}

}  // namespace

std::optional<Shard> parse_shard(std::string_view text) {
    const auto parts = split(text, '/');
    return parts.size() == 2 ? shard_numbered(parts[0], parts[1]) : std::nullopt;
}

std::string to_string(Shard shard) {
    return fmt::format("{}/{}", shard.number, shard.of);
}

std::string file_stem(Shard shard) {
    return fmt::format("shard-{}-of-{}", shard.number, shard.of);
}

std::optional<Shard> shard_of_file(std::string_view name) {
    const auto parts = split(name.substr(0, name.find('.')), '-');
    return parts.size() == 4 && parts[0] == "shard" ? shard_numbered(parts[1], parts[3])
                                                    : std::nullopt;
}

}  // namespace dw::batch
