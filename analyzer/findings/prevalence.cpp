#include "analyzer/findings/prevalence.hpp"

#include <algorithm>

#include "analyzer/findings/prevalence_table.hpp"

namespace dw {
namespace {

// Of an NVMe drive, smartctl prints the whole capacity, but not the event log, which alone records
// commands and a second serial number.
bool samples_could_show(std::string_view code, Protocol protocol) {
    if (protocol == Protocol::nvme && (code == "hidden-area" || code.ends_with("-command"))) {
        return code == "hidden-area";
    }
    return finding_rule(code).in_samples;
}

std::uint32_t of_protocol(const PrevalenceRow& row, Protocol protocol) {
    return protocol == Protocol::ata ? row.ata : row.nvme;
}

}  // namespace

std::uint32_t sample_size(Protocol protocol) {
    return of_protocol(sample_drives, protocol);
}

std::optional<Prevalence> prevalence_of(std::string_view code, Protocol protocol) {
    if (!samples_could_show(code, protocol)) {
        return std::nullopt;
    }
    const auto* row = std::ranges::find(prevalence_table, code, &PrevalenceRow::code);
    return Prevalence{.drives = row == prevalence_table.end() ? 0 : of_protocol(*row, protocol),
                      .of = sample_size(protocol)};
}

}  // namespace dw
