// The verbs that make a drive's history.

#include <array>

#include "corpus/scenario/verbs.hpp"

namespace dw::sim {
namespace {

using Drive = SimulatedDrive;

Transfer transfer_of(Step& step) {
    return step.choice("via", {"dma28", "dma48", "queued"}, Transfer::dma48);
}

std::uint16_t length_of(Step& step) {
    return step.number<std::uint16_t>("sectors", 8);
}

PowerOnHours hour_of(Step& step) {
    return std::chrono::floor<PowerOnHours>(step.duration());
}

Command command_of(Step& step) {
    return {.opcode = step.number<std::uint8_t>(),
            .features = step.number<std::uint16_t>("features", 0),
            .count = step.number<std::uint16_t>("count", 0),
            .lba = step.number<std::uint64_t>("lba", 0)};
}

void fail_command(Step& step, Drive& drive) {
    const Command command = command_of(step);
    drive.fail(command, {.error = step.number<std::uint8_t>("error", 0x04),
                         .status = step.number<std::uint8_t>("status", 0x51),
                         .count = command.count,
                         .lba = command.lba});
}

void fail_queued(Step& step, Drive& drive) {
    const auto later = step.number<unsigned>("later", 0);
    const bool writes = step.choice("others", {"reads", "writes"}, false);
    drive.fail_queued_read(step.lba(), later, writes);
}

void run_self_test(Step& step, Drive& drive) {
    const auto status = step.number<std::uint8_t>("status", 0);
    const auto type =
        step.choice<std::uint8_t>({"offline", "short", "extended", "conveyance", "selective"});
    drive.self_test({.type = type, .status = status});
}

// Options are found by name, so the order in which arguments are evaluated does not matter while
// a call has only one plain value.
// clang-format off
constexpr auto action_verbs = std::to_array<Verb<Drive>>({
    {"run", [](Step& s, Drive& d) { d.run_for(s.duration()); }},
    {"run-until", [](Step& s, Drive& d) { d.run_until(hour_of(s)); }},
    {"power-off", [](Step& s, Drive& d) { d.power_cycle(s.duration()); }},
    {"read", [](Step& s, Drive& d) { d.read(s.lba(), length_of(s), transfer_of(s)); }},
    {"write", [](Step& s, Drive& d) { d.write(s.lba(), length_of(s), transfer_of(s)); }},
    {"command", [](Step& s, Drive& d) { d.issue(command_of(s)); }},
    {"hardware-reset", [](Step&, Drive& d) { d.hardware_reset(); }},
    {"software-reset", [](Step&, Drive& d) { d.software_reset(); }},
    {"fail-read", [](Step& s, Drive& d) { d.fail_read(s.lba(), transfer_of(s)); }},
    {"fail-queued-read", fail_queued},
    {"fail-link", [](Step& s, Drive& d) { d.fail_link(s.lba(), transfer_of(s)); }},
    {"fail-address", [](Step& s, Drive& d) { d.fail_address(s.lba(), transfer_of(s)); }},
    {"fail-command", fail_command},
    {"self-test", run_self_test},
    {"fail-self-test", [](Step& s, Drive& d) { d.fail_self_test(s.lba()); }},
    {"select-span", [](Step& s, Drive& d) {
         const Lba first = s.lba();
         d.select_span(first, s.lba()); }},
    {"pending", [](Step& s, Drive& d) { d.mark_pending(s.lba()); }},
    {"fail-stream-read", [](Step& s, Drive& d) {
         d.fail_stream(Stream::read, s.lba(), length_of(s)); }},
    {"fail-stream-write", [](Step& s, Drive& d) {
         d.fail_stream(Stream::write, s.lba(), length_of(s)); }},
    {"ncq-error", [](Step& s, Drive& d) {
         d.leave_ncq_error(s.lba(), s.number<std::uint8_t>("tag", 0)); }},
    {"link-events", [](Step& s, Drive& d) {
         d.count_phy_events(s.number<std::uint16_t>(), s.number<std::uint32_t>("count", 1)); }},
    {"temperature", [](Step& s, Drive& d) { d.set_temperature(s.number<std::uint8_t>()); }},
    {"attribute", [](Step& s, Drive& d) {
         d.set_attribute(s.number<std::uint8_t>(), s.number<std::uint64_t>("raw", 0)); }},
    {"write-same", [](Step&, Drive& d) { d.sct_write_same(); }},
    {"restamp", [](Step& s, Drive& d) { d.restamp(s.number<std::uint16_t>()); }},
    {"set-clock", [](Step& s, Drive& d) { d.set_clock(hour_of(s)); }},
    {"clear-logs", [](Step&, Drive& d) { d.clear_logs(); }},
});
// clang-format on

}  // namespace

bool apply_action(Step& step, SimulatedDrive& drive) {
    return apply_verb(action_verbs, step, drive);
}

}  // namespace dw::sim
