// One log's bytes and nothing else, as openSeaChest, sg3_utils and nvme-cli can save them.

#include <fmt/core.h>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/dumps/kind.hpp"
#include "formats/dumps/log_naming.hpp"

namespace dw::dumps {

std::vector<Part> read_raw(const Input& input) {
    if (input.bytes.size() > limits::log_size) {
        return {};
    }
    LogBytes bytes(Bytes(input.bytes.begin(), input.bytes.end()));
    const auto named = name_bytes(bytes, input);
    const bool whole_pages = bytes.size() % page_size == 0;
    if (!named) {
        const std::string possible = whole_pages ? possible_logs(bytes) : "";
        if (possible.empty()) {
            return {};
        }
        throw Failure(FailureKind::unusable,
                      fmt::format("{} may be a raw log, but does not say which. {} Name it with "
                                  "--log.",
                                  input.name, possible));
    }
    // A word in a file's name is too little to make a cut-off log of any file at all.
    const bool certain = input.named_log || log_of_exact_name(input.file_name);
    constexpr std::size_t nvme_unit = 4;
    if (!certain && !whole_pages && !(named->log.is_nvme() && bytes.size() % nvme_unit == 0)) {
        return {};
    }
    Part part;
    add_bytes(part, named->log, placed(named->log, std::move(bytes))).note = named->note;
    return {std::move(part)};
}

}  // namespace dw::dumps
