#include "formats/container/bag.hpp"

#include <fmt/core.h>

#include "formats/base/failure.hpp"
#include "formats/base/manifest.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
#include "formats/container/layout.hpp"

namespace dw {
namespace {

constexpr std::string_view bag_info_file = "bag-info.txt";
constexpr std::string_view signed_label = "Sealed-With-Signature: ";

enum class BagPart { payload, tags };

Manifest hashes_of(const Members& bag, BagPart part) {
    Manifest hashes;
    for (const auto& [path, content] : bag) {
        const bool listable =
            path != container_layout.signed_file() && !container_layout.number_of(path);
        if (listable && path.starts_with("data/") == (part == BagPart::payload)) {
            hashes.emplace(path, sha256_hex(content));
        }
    }
    return hashes;
}

std::vector<std::string> part_problems(const Members& bag, std::string_view list, BagPart part) {
    const auto manifest = bag.find(list);
    if (manifest == bag.end()) {
        return {fmt::format("{} is missing, so the files it lists cannot be checked.", list)};
    }
    try {
        return manifest_differences(parse_manifest(as_text(manifest->second), list),
                                    hashes_of(bag, part));
    } catch (const Failure& failure) {
        return {failure.what()};
    }
}

}  // namespace

Archive make_bag(Members payload, std::string_view software, bool will_be_signed) {
    std::size_t octets = 0;
    for (const auto& file : payload) {
        octets += file.second.size();
    }
    const std::string info =
        fmt::format("Bag-Software-Agent: {}\nPayload-Oxum: {}.{}\n{}{}\n", software, octets,
                    payload.size(), signed_label, will_be_signed ? "yes" : "no");

    Members bag = std::move(payload);
    const auto put = [&](std::string_view path, std::string_view text) {
        bag.emplace(path, to_bytes(text));
    };
    put("bagit.txt", "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n");
    put(bag_info_file, info);
    put(instructions_file, container_instructions(will_be_signed));
    put(manifest_file, write_manifest(hashes_of(bag, BagPart::payload)));
    put(container_layout.signed_file(), write_manifest(hashes_of(bag, BagPart::tags)));

    // Named by content, so that two exhibits unpacked in one place do not mix.
    std::string top = "exhibit-" + bag_identity(bag).substr(0, 12);
    return {.top = std::move(top), .members = std::move(bag)};
}

std::string bag_identity(const Members& bag) {
    const auto manifest = bag.find(container_layout.signed_file());
    return manifest == bag.end() ? std::string() : sha256_hex(manifest->second);
}

std::vector<std::string> bag_problems(const Members& bag) {
    std::vector<std::string> problems =
        part_problems(bag, container_layout.signed_file(), BagPart::tags);
    for (std::string& problem : part_problems(bag, manifest_file, BagPart::payload)) {
        problems.push_back(std::move(problem));
    }
    return problems;
}

bool was_sealed_with_signature(const Members& bag) {
    const auto info = bag.find(bag_info_file);
    return info != bag.end() && contains(as_text(info->second), fmt::format("{}yes", signed_label));
}

}  // namespace dw
