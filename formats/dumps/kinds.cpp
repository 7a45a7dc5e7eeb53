#include <array>

#include "formats/dumps/kind.hpp"

namespace dw::dumps {

// Each is defined in a file of its own.
Reader read_crystaldiskinfo, read_guymager, read_hdparm_identity, read_hex, read_raw, read_skdump;
Reader read_smartctl_hex, read_smartctl_json, read_smartctl_text, read_smartctl_trace;
Reader read_nvme_cli_binary, read_nvme_cli_json, read_smartctl_nvme_json, read_smartctl_nvme_text;

std::span<const Kind> kinds() {
    using enum Kind::Form;
    // Hex that a tool labels comes before bare hex, which would take any of it.
    // clang-format off
    static constexpr auto table = std::to_array<Kind>({
        {"skdump", binary, read_skdump},
        {"nvme-cli-binary", binary, read_nvme_cli_binary},
        {"raw", binary, read_raw},
        {"smartctl-json", json, read_smartctl_json},
        {"smartctl-nvme-json", json, read_smartctl_nvme_json},
        {"nvme-cli-json", json, read_nvme_cli_json},
        {"guymager-info", text, read_guymager},
        {"crystaldiskinfo", text, read_crystaldiskinfo},
        {"smartctl-nvme-text", text, read_smartctl_nvme_text},
        {"smartctl-trace", text, read_smartctl_trace},
        {"smartctl-hex", text, read_smartctl_hex},
        {"hex", text, read_hex},
        {"hdparm-text", text, read_hdparm_identity},
        {"smartctl-text", text, read_smartctl_text},
    });
    // clang-format on
    return table;
}

}  // namespace dw::dumps
