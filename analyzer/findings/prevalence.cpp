#include "analyzer/findings/prevalence.hpp"

#include <algorithm>

#include "analyzer/findings/prevalence_table.hpp"

namespace dw {
namespace {

// Of an NVMe drive, smartctl prints the whole capacity, but not the logs that record commands.
bool samples_could_show(std::string_view code, Protocol protocol) {
    if (protocol == Protocol::nvme && (code == "hidden-area" || code.ends_with("-command"))) {
        return code == "hidden-area";
    }
    return finding_rule(code).in_samples;
}

}  // namespace

std::optional<Prevalence> prevalence_of(std::string_view code, Protocol protocol) {
    const auto drives_with = [=](std::string_view name) -> std::uint32_t {
        const auto* row = std::find_if(prevalence_table.begin(), prevalence_table.end(),
                                       [=](const PrevalenceRow& r) { return r.code == name; });
        return row == prevalence_table.end() ? 0 : protocol == Protocol::ata ? row->ata : row->nvme;
    };
    if (!samples_could_show(code, protocol)) {
        return std::nullopt;
    }
    return Prevalence{.drives = drives_with(code), .of = drives_with("all drives")};
}

}  // namespace dw
