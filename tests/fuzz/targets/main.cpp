// The one libFuzzer program. libFuzzer leaves options with two dashes to us:
//
//     fuzz --list
//     fuzz --target=NAME --write-seeds=FOLDER
//     fuzz --target=NAME [libFuzzer's options] FOLDER-OR-FILE...

#include <fmt/core.h>

#include <cstdlib>

#include "analyzer/io/output.hpp"
#include "formats/base/sha256.hpp"
#include "tests/fuzz/targets/target.hpp"

namespace {

dw::fuzz::Target chosen;

std::optional<std::string_view> option(std::span<char*> words, std::string_view name) {
    for (const std::string_view word : words) {
        if (word.starts_with(name)) {
            return word.substr(name.size());
        }
    }
    return std::nullopt;
}

void write_seeds(const std::filesystem::path& folder) {
    for (const auto& group : {chosen.seeds(), finds_of(chosen)}) {
        for (const dw::Bytes& seed : group) {
            dw::write_file(folder / dw::sha256_hex(seed), dw::as_text(seed),
                           {.force = true, .durable = false});
        }
    }
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
    const std::span<char*> words(*arguments, static_cast<std::size_t>(*count));
    const bool listing = option(words, "--list").has_value();
    for (const dw::fuzz::Target& target : dw::fuzz::all_targets()) {
        if (listing) {
            fmt::print("{}\n", target.name);
        } else if (option(words, "--target=") == target.name) {
            chosen = target;
        }
    }
    if (listing) {
        std::exit(0);
    }
    if (!chosen.run) {
        fmt::print(stderr, "fuzz: give --target=NAME, with a name from --list.\n");
        std::exit(2);
    }
    if (const auto folder = option(words, "--write-seeds=")) {
        write_seeds(*folder);
        std::exit(0);
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    feed(chosen, {data, size});
    return 0;
}
