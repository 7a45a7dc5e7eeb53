#include "corpus/scenario/nvme_actions.hpp"

#include <array>

namespace dw::sim {
namespace {

using Nvme = SimulatedNvmeDrive;

Ending ending_of(Step& step) {
    return step.choice("ending", {"success", "failure", "running"}, Ending::success);
}

void format_nvme(Step& step, Nvme& drive) {
    const Ending ending = ending_of(step);
    drive.format(step.choice<FormatErase>({"plain", "user-data", "crypto"}), ending);
}

void sanitize_nvme(Step& step, Nvme& drive) {
    constexpr std::array actions{SanitizeAction::block_erase, SanitizeAction::overwrite,
                                 SanitizeAction::crypto_erase};
    const Ending ending = ending_of(step);
    drive.sanitize(actions.at(step.choice<std::size_t>({"block", "overwrite", "crypto"})), ending);
}

// clang-format off
constexpr auto nvme_settings = std::to_array<Verb<NvmeSpec>>({
    {"model",        [](Step& s, NvmeSpec& d) { d.model = s.rest(); }},
    {"serial",       [](Step& s, NvmeSpec& d) { d.serial = s.rest(); }},
    {"firmware",     [](Step& s, NvmeSpec& d) { d.firmware = s.rest(); }},
    {"error-slots",  [](Step& s, NvmeSpec& d) { d.error_slots = s.number<std::uint32_t>(); }},
    {"event-slots",  [](Step& s, NvmeSpec& d) { d.event_slots = s.number<std::uint32_t>(); }},
    {"event-log",    [](Step& s, NvmeSpec& d) { d.event_log = s.yes_or_no(); }},
    {"oldest-first", [](Step& s, NvmeSpec& d) { d.oldest_event_first = s.yes_or_no(); }},
});

constexpr auto nvme_actions = std::to_array<Verb<Nvme>>({
    {"run",             [](Step& s, Nvme& d) { d.run_for(s.duration()); }},
    {"run-until",       [](Step& s, Nvme& d) { d.run_until(floor<PowerOnHours>(s.duration())); }},
    {"power-off",       [](Step& s, Nvme& d) { d.power_cycle(s.duration()); }},
    {"lose-power",      [](Step& s, Nvme& d) { d.lose_power(s.duration()); }},
    {"set-clock",       [](Step&, Nvme& d) { d.set_clock(); }},
    {"set-clock-slow",  [](Step& s, Nvme& d) { d.set_clock(-s.duration()); }},
    {"read",            [](Step& s, Nvme& d) { d.read(s.number<std::uint64_t>()); }},
    {"write",           [](Step& s, Nvme& d) { d.write(s.number<std::uint64_t>()); }},
    {"fail-read",       [](Step& s, Nvme& d) { d.fail_read(s.lba()); }},
    {"refuse",          [](Step&, Nvme& d) { d.refuse_admin_command(); }},
    {"self-test",       [](Step& s, Nvme& d) { d.self_test(s.choice<bool>({"short", "extended"})); }},
    {"fail-self-test",  [](Step& s, Nvme& d) { d.fail_self_test(s.lba()); }},
    {"start-self-test", [](Step&, Nvme& d) { d.start_self_test(); }},
    {"format",          format_nvme},
    {"sanitize",        sanitize_nvme},
    {"new-firmware",    [](Step& s, Nvme& d) { d.commit_firmware(s.rest()); }},
    {"namespace",       [](Step& s, Nvme& d) { d.change_namespace(s.choice<bool>({"create", "delete"})); }},
    {"snapshot",        [](Step&, Nvme& d) { d.snapshot_health(); }},
});
// clang-format on

}  // namespace

bool apply_nvme_setting(Step& step, NvmeSpec& spec) {
    return apply_verb(nvme_settings, step, spec);
}

bool apply_nvme_action(Step& step, SimulatedNvmeDrive& drive) {
    return apply_verb(nvme_actions, step, drive);
}

}  // namespace dw::sim
