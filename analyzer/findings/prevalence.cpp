#include "analyzer/findings/prevalence.hpp"

#include <algorithm>

#include "analyzer/findings/prevalence_table.hpp"

namespace dw {
namespace {

bool samples_could_show(std::string_view code, Protocol protocol) {
    using Samples = FindingRule::Samples;
    const Samples samples = finding_rule(code).samples;
    return samples == Samples::both ||
           samples == (protocol == Protocol::ata ? Samples::ata : Samples::nvme);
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
