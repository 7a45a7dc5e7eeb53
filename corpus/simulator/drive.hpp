#pragma once

// A simulated ATA drive: tell it a history, and it gives the sectors that such a drive would
// hold, with the truth beside them. It shares no code with the decoders.
//
//     auto drive = SimulatedDrive({.logs = {.extended = 1}})
//                      .run_until(64'575h).fail_read(Lba{900})
//                      .power_cycle(24h).run_for(3h).self_test();
//     const Bytes log = drive.sectors().at(LogId::gpl(0x03));
//
// A step that no drive could take throws std::invalid_argument.

#include <cstdint>
#include <optional>
#include <vector>

#include "corpus/simulator/commands.hpp"
#include "corpus/simulator/field_writer.hpp"
#include "corpus/simulator/spec.hpp"
#include "corpus/simulator/state.hpp"
#include "corpus/simulator/truth.hpp"

namespace dw::sim {

struct SelfTest {
    std::uint8_t type = 0x01;    // short
    std::uint8_t status = 0x00;  // passed
    std::optional<Lba> lba;
};

enum class Stream : std::uint8_t { write, read };

class SimulatedDrive {
public:
    SimulatedDrive() : SimulatedDrive(DriveSpec{}) {}
    explicit SimulatedDrive(DriveSpec spec);  // new, and just switched on

    // Time. Each command takes 2 ms, and a failing read 3 s more.
    SimulatedDrive& run_for(Duration time);
    SimulatedDrive& run_until(PowerOnHours hour);  // its start, unless it has begun
    SimulatedDrive& power_cycle(Duration switched_off = {});

    // Commands that succeed. They show only in the history of a later error.
    SimulatedDrive& issue(const Command& command);
    SimulatedDrive& read(Lba first, std::uint16_t sectors = 8, Transfer how = Transfer::dma48);
    SimulatedDrive& write(Lba first, std::uint16_t sectors = 8, Transfer how = Transfer::dma48);
    SimulatedDrive& hardware_reset();
    SimulatedDrive& software_reset();

    // Errors. A failing read covers the aligned 8 sectors around the bad one.
    SimulatedDrive& fail_read(Lba bad, Transfer how = Transfer::dma48);
    // `later` queued commands, to other addresses, are sent before the read fails. With five or
    // more, the log no longer shows it.
    SimulatedDrive& fail_queued_read(Lba bad, unsigned later, bool later_are_writes = false);
    SimulatedDrive& fail_link(Lba first, Transfer how = Transfer::dma48);       // ICRC on a write
    SimulatedDrive& fail_address(Lba missing, Transfer how = Transfer::dma48);  // IDNF on a read
    SimulatedDrive& refuse(const Command& command);                             // ABRT
    SimulatedDrive& fail(const Command& command, const Fault& fault);
    // Exactly these command slots (up to five), whatever was sent before.
    SimulatedDrive& log_entry(std::vector<Command> commands, const Fault& fault);

    // The other logs. Power-off empties the stream, queued-error and link logs.
    SimulatedDrive& self_test(const SelfTest& test = {});
    SimulatedDrive& fail_self_test(Lba bad);  // extended, read failure
    SimulatedDrive& select_span(Lba first, Lba last);
    SimulatedDrive& mark_pending(Lba bad);
    SimulatedDrive& fail_stream(Stream stream, Lba first, std::uint16_t sectors = 8);
    SimulatedDrive& leave_ncq_error(Lba bad, std::uint8_t tag = 0);
    SimulatedDrive& count_phy_events(std::uint16_t counter, std::uint64_t more);
    SimulatedDrive& set_temperature(int celsius);
    SimulatedDrive& set_attribute(std::uint8_t id, std::uint64_t raw);
    SimulatedDrive& sct_write_same();  // over the whole drive

    // Firmware faults and tampering.
    SimulatedDrive& restamp(std::uint16_t stamp);  // the newest event gets this for its hour
    SimulatedDrive& set_clock(PowerOnHours hour);  // FARM's stays
    SimulatedDrive& clear_logs();                  // errors, their count and self-tests

    [[nodiscard]] Snapshot acquire();         // reading empties the stream logs
    [[nodiscard]] Snapshot snapshot() const;  // changes nothing, not even the stream logs
    [[nodiscard]] Sectors sectors() const { return snapshot().sectors; }
    [[nodiscard]] const std::vector<TrueEvent>& truth() const { return state_.events; }  // in order
    [[nodiscard]] PowerOnHours hours() const;
    [[nodiscard]] UtcTime now() const;
    [[nodiscard]] const DriveSpec& spec() const { return state_.spec; }
    [[nodiscard]] DriveSpec& spec() { return state_.spec; }  // to set a password or an HPA later

private:
    TrueEvent& happen(TrueEvent::Kind kind, std::optional<Lba> lba);
    TrueEvent& log_error(const Fault& fault, std::optional<Lba> lba, unsigned sent_since = 0);
    void log_unreadable(Lba bad, unsigned sent_since);

    DriveState state_;
};

}  // namespace dw::sim
