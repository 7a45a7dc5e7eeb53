#pragma once

// A simulated NVMe drive, in the manner of SimulatedDrive. It shares no code with the decoders.
//
//     auto drive = SimulatedNvmeDrive{}.run_until(900h).set_clock().format(FormatErase::crypto)
//                      .power_cycle(24h).sanitize(SanitizeAction::block_erase);
//     const Bytes log = drive.sectors().at(LogId::nvme(0x0d));
//
// A step that no drive could take throws std::invalid_argument.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "corpus/simulator/nvme/state.hpp"

namespace dw::sim {

class SimulatedNvmeDrive {
public:
    SimulatedNvmeDrive() : SimulatedNvmeDrive(NvmeSpec{}) {}
    explicit SimulatedNvmeDrive(NvmeSpec spec);  // new, and just switched on

    // Time. Every logged event takes a second.
    SimulatedNvmeDrive& run_for(Duration time);
    SimulatedNvmeDrive& run_until(PowerOnHours hour);  // its start, unless it has begun
    SimulatedNvmeDrive& power_cycle(Duration switched_off = {});
    SimulatedNvmeDrive& lose_power(Duration switched_off = {});  // an unsafe shutdown
    SimulatedNvmeDrive& set_clock(Duration host_error = {});     // a host sets the timestamp

    SimulatedNvmeDrive& read(std::uint64_t bytes);
    SimulatedNvmeDrive& write(std::uint64_t bytes);

    SimulatedNvmeDrive& fail(const NvmeFault& fault);
    SimulatedNvmeDrive& fail_read(Lba bad);
    SimulatedNvmeDrive& refuse_admin_command() { return fail({}); }

    // A test that is left running is aborted by the next power-off, format or sanitize.
    SimulatedNvmeDrive& self_test(bool extended = false);
    SimulatedNvmeDrive& fail_self_test(Lba bad);
    SimulatedNvmeDrive& start_self_test();

    SimulatedNvmeDrive& format(FormatErase erase, Ending ending = Ending::success);
    SimulatedNvmeDrive& sanitize(SanitizeAction action, Ending ending = Ending::success);
    SimulatedNvmeDrive& commit_firmware(std::string revision);  // it runs from the next power-on
    SimulatedNvmeDrive& change_namespace(bool deleted);
    SimulatedNvmeDrive& snapshot_health();
    SimulatedNvmeDrive& hardware_error(std::uint8_t code);
    SimulatedNvmeDrive& vendor_event();
    SimulatedNvmeDrive& warn(std::uint8_t critical_warnings);

    [[nodiscard]] Snapshot snapshot() const;
    [[nodiscard]] Sectors sectors() const { return snapshot().sectors; }
    [[nodiscard]] const std::vector<TrueNvmeEvent>& truth() const { return state_.events; }
    [[nodiscard]] PowerOnHours hours() const;
    [[nodiscard]] UtcTime now() const;
    [[nodiscard]] const NvmeSpec& spec() const { return state_.spec; }

private:
    TrueNvmeEvent& happen(TrueNvmeEvent::Kind kind, std::uint8_t variety = 0,
                          std::uint8_t result = 0);
    void abort_self_test(std::uint8_t result);
    void power_on();

    NvmeState state_;
};

}  // namespace dw::sim
