#include "corpus/simulator/nvme/drive.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "corpus/simulator/nvme/encode.hpp"
#include "corpus/simulator/require.hpp"

namespace dw::sim {
namespace {

using NvmeKind = TrueNvmeEvent::Kind;

// Hosts move 128 KiB at a time.
std::uint64_t commands_for(std::uint64_t bytes) {
    return (bytes + 131'071) / 131'072;
}

}  // namespace

SimulatedNvmeDrive::SimulatedNvmeDrive(NvmeSpec spec) {
    require(spec.error_slots >= 1 && spec.error_slots <= 256,
            "an NVMe error log has 1 to 256 slots");
    state_.now = spec.first_power_on;
    state_.firmware_slots = {spec.firmware, ""};
    state_.spec = std::move(spec);
    power_on();
}

SimulatedNvmeDrive& SimulatedNvmeDrive::run_for(Duration time) {
    require(time >= Duration{}, "time cannot run backwards");
    state_.now += time;
    state_.uptime += time;
    state_.clock.value += time;
    state_.counters.powered += time;
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::run_until(PowerOnHours hour) {
    require(hour >= hours(), "that hour has passed");
    return run_for(std::max(Duration{}, hour - state_.counters.powered));
}

SimulatedNvmeDrive& SimulatedNvmeDrive::power_cycle(Duration switched_off) {
    require(switched_off >= Duration{}, "time cannot run backwards");
    abort_self_test(0x2);
    state_.now += switched_off;
    if (!state_.spec.errors_survive_power_off) {
        state_.errors_forgotten = state_.counters.errors;
    }
    power_on();
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::lose_power(Duration switched_off) {
    ++state_.counters.unsafe_shutdowns;
    return power_cycle(switched_off);
}

SimulatedNvmeDrive& SimulatedNvmeDrive::set_clock(Duration host_error) {
    const NvmeClock previous = state_.clock;
    state_.clock = {.value = state_.now.time_since_epoch() + host_error, .set_by_host = true};
    happen(NvmeKind::clock_change).previous_clock = previous;
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::read(std::uint64_t bytes) {
    state_.counters.bytes_read += bytes;
    state_.counters.reads += commands_for(bytes);
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::write(std::uint64_t bytes) {
    state_.counters.bytes_written += bytes;
    state_.counters.writes += commands_for(bytes);
    state_.written_since_sanitize |= bytes != 0;
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::fail(const NvmeFault& fault) {
    ++state_.counters.errors;
    state_.counters.media_errors += fault.status_type == 2 ? 1 : 0;
    happen(NvmeKind::error).fault = fault;
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::fail_read(Lba bad) {
    require(bad.value < state_.spec.sectors, "that sector is past the end of the drive");
    ++state_.counters.reads;
    return fail({.queue = 1, .opcode = 0x02, .status_type = 2, .status_code = 0x81, .lba = bad});
}

SimulatedNvmeDrive& SimulatedNvmeDrive::self_test(bool extended) {
    abort_self_test(0x1);
    happen(NvmeKind::self_test, extended ? 2 : 1);
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::fail_self_test(Lba bad) {
    abort_self_test(0x1);
    happen(NvmeKind::self_test, 2, 0x7).fault.lba = bad;
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::start_self_test() {
    abort_self_test(0x1);
    state_.running_test = 2;
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::format(FormatErase erase, Ending ending) {
    const auto variety = static_cast<std::uint8_t>(erase);
    abort_self_test(0x4);
    happen(NvmeKind::format_start, variety);
    if (ending != Ending::still_running) {
        happen(NvmeKind::format_end, variety, ending == Ending::success ? 0 : 1);
    }
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::sanitize(SanitizeAction action, Ending ending) {
    require(state_.spec.sanitize_log, "this drive has no sanitize command");
    const auto variety = static_cast<std::uint8_t>(action);
    abort_self_test(0x9);
    happen(NvmeKind::sanitize_start, variety, 2);
    if (ending != Ending::still_running) {
        state_.written_since_sanitize &= ending != Ending::success;
        happen(NvmeKind::sanitize_end, variety, ending == Ending::success ? 1 : 3);
    }
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::commit_firmware(std::string revision) {
    state_.next_slot = state_.active_slot == 1 ? 2 : 1;
    state_.firmware_slots.at(state_.next_slot - 1U) = revision;
    happen(NvmeKind::firmware_commit, state_.next_slot).new_firmware = std::move(revision);
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::change_namespace(bool deleted) {
    happen(NvmeKind::namespace_change, deleted ? 1 : 0);
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::snapshot_health() {
    happen(NvmeKind::health_snapshot);
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::hardware_error(std::uint8_t code) {
    happen(NvmeKind::hardware_error, code);
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::vendor_event() {
    happen(NvmeKind::vendor);
    return *this;
}

SimulatedNvmeDrive& SimulatedNvmeDrive::warn(std::uint8_t critical_warnings) {
    state_.counters.warnings = critical_warnings;
    return *this;
}

Snapshot SimulatedNvmeDrive::snapshot() const {
    Snapshot snapshot{.time = now(), .hours = hours(), .native_max = {state_.spec.sectors - 1}};
    encode_nvme_logs(state_, snapshot);
    if (state_.spec.event_log) {
        encode_nvme_events(state_, snapshot);
    }
    return snapshot;
}

PowerOnHours SimulatedNvmeDrive::hours() const {
    return std::chrono::floor<PowerOnHours>(state_.counters.powered);
}

UtcTime SimulatedNvmeDrive::now() const {
    return std::chrono::floor<std::chrono::seconds>(state_.now);
}

TrueNvmeEvent& SimulatedNvmeDrive::happen(NvmeKind kind, std::uint8_t variety,
                                          std::uint8_t result) {
    state_.events.push_back({
        .kind = kind,
        .hour = hours(),
        .time = state_.now,
        .uptime = state_.uptime,
        .clock = state_.clock,
        .counters = state_.counters,
        .variety = variety,
        .result = result,
        .firmware = state_.spec.firmware,
    });
    run_for(std::chrono::seconds{1});
    return state_.events.back();
}

void SimulatedNvmeDrive::abort_self_test(std::uint8_t result) {
    if (state_.running_test != 0) {
        happen(NvmeKind::self_test, std::exchange(state_.running_test, 0), result);
    }
}

void SimulatedNvmeDrive::power_on() {
    ++state_.counters.power_cycles;
    state_.uptime = {};
    state_.clock = {};
    if (state_.next_slot != 0) {
        state_.active_slot = std::exchange(state_.next_slot, 0);
        state_.spec.firmware = state_.firmware_slots.at(state_.active_slot - 1U);
    }
    happen(NvmeKind::power_on);
}

}  // namespace dw::sim
