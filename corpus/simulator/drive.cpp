#include "corpus/simulator/drive.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "corpus/simulator/encode.hpp"
#include "corpus/simulator/require.hpp"

namespace dw::sim {
namespace {

constexpr std::size_t history_slots = 5;
constexpr Duration command_time{2};
constexpr Duration recovery_time{3000};
constexpr std::uint16_t block = 8;

constexpr std::uint8_t error_unc = 0x40;
constexpr std::uint8_t error_icrc = 0x84;
constexpr std::uint8_t error_idnf = 0x10;

Lba block_of(Lba lba) {
    return Lba{lba.value - lba.value % block};
}

}  // namespace

SimulatedDrive::SimulatedDrive(DriveSpec spec) {
    require(spec.logs.comprehensive <= 51, "log 02h has at most 51 pages");
    require(spec.logs.extended <= 16'383, "log 03h has at most 16,383 pages");
    require(spec.logs.extended_self_test <= 3'449, "log 07h has at most 3,449 pages");
    state_.now = spec.first_power_on;
    state_.spec = std::move(spec);
}

SimulatedDrive& SimulatedDrive::run_for(Duration time) {
    require(time >= Duration{}, "time cannot run backwards");
    state_.now += time;
    state_.clock += time;
    state_.powered += time;
    state_.uptime += time;
    return *this;
}

SimulatedDrive& SimulatedDrive::run_until(PowerOnHours hour) {
    require(hour >= hours(), "the drive's clock is already past that hour");
    return run_for(std::max(Duration{}, hour - state_.clock));
}

SimulatedDrive& SimulatedDrive::power_cycle(Duration switched_off) {
    require(switched_off >= Duration{}, "time cannot run backwards");
    state_.now += switched_off;
    state_.uptime = {};
    ++state_.session;
    state_.recent.clear();
    state_.write_stream.clear();
    state_.read_stream.clear();
    state_.ncq_error.reset();
    state_.phy_counters.clear();
    state_.sct_action = 0;
    state_.sct_function = 0;
    return *this;
}

SimulatedDrive& SimulatedDrive::issue(const Command& command) {
    run_for(command_time);
    if (state_.recent.size() == history_slots) {
        state_.recent.erase(state_.recent.begin());
    }
    state_.recent.push_back(command);
    state_.recent.back().uptime = command.uptime.value_or(state_.uptime);
    return *this;
}

SimulatedDrive& SimulatedDrive::read(Lba first, std::uint16_t sectors, Transfer how) {
    state_.sectors_read += sectors;
    return issue(read_command(first, sectors, how));
}

SimulatedDrive& SimulatedDrive::write(Lba first, std::uint16_t sectors, Transfer how) {
    state_.sectors_written += sectors;
    state_.filled_by_write_same = false;
    return issue(write_command(first, sectors, how));
}

SimulatedDrive& SimulatedDrive::hardware_reset() {
    ++state_.hardware_resets;
    state_.write_stream.clear();
    state_.read_stream.clear();
    return issue({.device = 0, .control = 0xff}).count_phy_events(0x00a, 1);
}

SimulatedDrive& SimulatedDrive::software_reset() {
    return issue({.device = 0, .control = 0x04});
}

TrueEvent& SimulatedDrive::happen(TrueEvent::Kind kind, std::optional<Lba> lba) {
    const std::int64_t hour = hours().count();
    const bool stuck = state_.spec.clocks.stamps_stick && hour > 0xffff;
    return state_.events.emplace_back(TrueEvent{
        .kind = kind,
        .hour = hours(),
        .stamp = static_cast<std::uint16_t>(stuck ? 0xffff : hour),
        .time = state_.now,
        .session = state_.session,
        .uptime = state_.uptime,
        .lba = lba,
    });
}

TrueEvent& SimulatedDrive::log_error(const Fault& fault, std::optional<Lba> lba,
                                     unsigned sent_since) {
    state_.errors.push_back(state_.events.size());
    TrueEvent& event = happen(TrueEvent::Kind::error, lba);
    event.stamp = state_.spec.clocks.error_filler.value_or(event.stamp);
    event.number = state_.spec.earlier_errors + state_.errors.size();
    event.fault = fault;
    event.commands = state_.recent;
    if (state_.spec.quirks.only_last_slot && !event.commands.empty()) {
        event.commands = {state_.recent.back()};
    }
    if (sent_since < event.commands.size()) {
        event.failing_command = static_cast<std::uint32_t>(event.commands.size() - 1 - sent_since);
    }
    return event;
}

void SimulatedDrive::log_unreadable(Lba bad, unsigned sent_since) {
    run_for(recovery_time);
    ++state_.uncorrectable;
    const std::uint8_t device = state_.recent.back().device;
    log_error({.error = error_unc, .lba = bad.value, .device = device}, bad, sent_since);
}

SimulatedDrive& SimulatedDrive::fail_read(Lba bad, Transfer how) {
    if (how == Transfer::queued) {
        return fail_queued_read(bad, 0);
    }
    issue(read_command(block_of(bad), block, how));
    log_unreadable(bad, 0);
    return *this;
}

SimulatedDrive& SimulatedDrive::fail_queued_read(Lba bad, unsigned later, bool later_are_writes) {
    require(later < 32, "a queue holds at most 32 commands");
    issue(read_command(block_of(bad), block, Transfer::queued));
    const auto make = later_are_writes ? write_command : read_command;
    const bool room_above = bad.value + block * (later + 1) < state_.spec.sectors;
    for (unsigned tag = 1; tag <= later; ++tag) {
        const std::uint64_t step = std::uint64_t{block} * tag;
        const Lba other{room_above ? bad.value + step : bad.value - step};
        issue(make(block_of(other), block, Transfer::queued, static_cast<std::uint8_t>(tag)));
    }
    log_unreadable(bad, later);
    // The drive takes no other command until the host has read log 10h.
    return issue({.opcode = 0x2f, .count = 1, .lba = 0x10});
}

SimulatedDrive& SimulatedDrive::fail_link(Lba first, Transfer how) {
    ++state_.link_errors;
    count_phy_events(0x001, 1).issue(write_command(first, block, how));
    log_error({.error = error_icrc, .device = state_.recent.back().device}, std::nullopt);
    return *this;
}

SimulatedDrive& SimulatedDrive::fail_address(Lba missing, Transfer how) {
    issue(read_command(missing, block, how));
    log_error({.error = error_idnf, .lba = missing.value, .device = state_.recent.back().device},
              missing);
    return *this;
}

SimulatedDrive& SimulatedDrive::refuse(const Command& command) {
    return fail(command, {.count = command.count, .lba = command.lba, .device = command.device});
}

SimulatedDrive& SimulatedDrive::fail(const Command& command, const Fault& fault) {
    const bool names_sector = (fault.error & (error_unc | error_idnf)) != 0;
    issue(command).log_error(fault, names_sector ? std::optional(Lba{fault.lba}) : std::nullopt);
    return *this;
}

SimulatedDrive& SimulatedDrive::log_entry(std::vector<Command> commands, const Fault& fault) {
    require(commands.size() <= history_slots, "an entry has five command slots");
    state_.recent.clear();
    if (commands.empty()) {
        log_error(fault, std::nullopt);
        return *this;
    }
    for (std::size_t slot = 0; slot + 1 < commands.size(); ++slot) {
        issue(commands[slot]);
    }
    return fail(commands.back(), fault);
}

SimulatedDrive& SimulatedDrive::self_test(const SelfTest& test) {
    state_.self_tests.push_back(state_.events.size());
    TrueEvent& event = happen(TrueEvent::Kind::self_test, test.lba);
    event.test_type = test.type;
    event.fault = {.error = 0, .status = test.status};
    return *this;
}

SimulatedDrive& SimulatedDrive::fail_self_test(Lba bad) {
    return self_test({.type = 0x02, .status = 0x79, .lba = bad});
}

SimulatedDrive& SimulatedDrive::select_span(Lba first, Lba last) {
    require(state_.selective_spans.size() < 5, "log 09h holds five spans");
    state_.selective_spans.emplace_back(first, last);
    return *this;
}

SimulatedDrive& SimulatedDrive::mark_pending(Lba bad) {
    const bool listed = std::ranges::any_of(
        state_.pending, [&](std::size_t event) { return state_.events[event].lba == bad; });
    if (!listed) {
        state_.pending.push_back(state_.events.size());
        happen(TrueEvent::Kind::pending_defect, bad);
    }
    return *this;
}

SimulatedDrive& SimulatedDrive::fail_stream(Stream stream, Lba first, std::uint16_t sectors) {
    require(state_.spec.logs.streams, "this drive has no stream error logs");
    const bool reading = stream == Stream::read;
    issue({.opcode = static_cast<std::uint8_t>(reading ? 0x2a : 0x3a),
           .features = 0x0a40,  // a time limit, and "continue on error"
           .count = sectors,
           .lba = first.value});
    (reading ? state_.read_stream : state_.write_stream).push_back(state_.events.size());
    TrueEvent& event = happen(TrueEvent::Kind::stream_error, first);
    event.commands = {state_.recent.back()};
    event.fault = {.error = reading ? error_unc : std::uint8_t{0x01},
                   .status = 0x70,
                   .count = sectors,
                   .lba = first.value};
    return *this;
}

SimulatedDrive& SimulatedDrive::leave_ncq_error(Lba bad, std::uint8_t tag) {
    issue(read_command(block_of(bad), block, Transfer::queued, tag));
    state_.ncq_error = state_.events.size();
    TrueEvent& event = happen(TrueEvent::Kind::ncq_error, bad);
    event.commands = {state_.recent.back()};
    event.fault = {.error = error_unc, .status = 0x41, .count = block, .lba = bad.value};
    return *this;
}

SimulatedDrive& SimulatedDrive::count_phy_events(std::uint16_t counter, std::uint64_t more) {
    require(counter != 0, "identifier 0 ends the list of link counters");
    state_.phy_counters[counter] += more;
    return *this;
}

SimulatedDrive& SimulatedDrive::set_temperature(int celsius) {
    state_.temperature = celsius;
    state_.coldest = std::min(state_.coldest, celsius);
    state_.hottest = std::max(state_.hottest, celsius);
    return *this;
}

SimulatedDrive& SimulatedDrive::set_attribute(std::uint8_t id, std::uint64_t raw) {
    state_.raw_attributes[id] = raw;
    return *this;
}

SimulatedDrive& SimulatedDrive::sct_write_same() {
    state_.sct_action = 2;
    state_.sct_function = 1;
    state_.filled_by_write_same = true;
    return issue({.opcode = 0x3f, .count = 1, .lba = 0xe0});
}

SimulatedDrive& SimulatedDrive::restamp(std::uint16_t stamp) {
    require(!state_.events.empty(), "there is no event to stamp yet");
    state_.events.back().stamp = stamp;
    return *this;
}

SimulatedDrive& SimulatedDrive::set_clock(PowerOnHours hour) {
    state_.clock = hour;
    return *this;
}

SimulatedDrive& SimulatedDrive::clear_logs() {
    state_.errors.clear();
    state_.self_tests.clear();
    state_.spec.earlier_errors = 0;
    return *this;
}

PowerOnHours SimulatedDrive::hours() const {
    return std::chrono::floor<PowerOnHours>(state_.clock);
}

UtcTime SimulatedDrive::now() const {
    return std::chrono::floor<std::chrono::seconds>(state_.now);
}

Snapshot SimulatedDrive::acquire() {
    Snapshot taken = snapshot();
    state_.write_stream.clear();
    state_.read_stream.clear();
    return taken;
}

Snapshot SimulatedDrive::snapshot() const {
    Snapshot taken{.time = now(),
                   .hours = hours(),
                   .native_max = Lba{state_.spec.sectors + state_.spec.hidden_by_hpa - 1}};
    encode_identity(state_, taken);
    encode_counters(state_, taken);
    encode_error_logs(state_, taken);
    encode_test_logs(state_, taken);
    encode_fault_lists(state_, taken);
    encode_directories(state_, taken);
    return taken;
}

}  // namespace dw::sim
