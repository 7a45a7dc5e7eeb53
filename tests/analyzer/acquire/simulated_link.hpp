#pragma once

// A simulated drive at the end of a cable that can go wrong. It judges each command by its bytes
// alone, as a drive does, and fails the test on any that is not a harmless read.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "analyzer/acquire/transport.hpp"
#include "corpus/simulator/truth.hpp"

namespace dw::test {

// A command as the drive understood it.
struct Asked {
    std::size_t index = 0;
    Bytes block;
    std::uint8_t opcode = 0;
    std::uint8_t selector = 0;  // ATA features, or the NVMe log-specific field
    bool wide = false;          // 48-bit
    std::optional<LogId> log;
    std::size_t offset = 0;
    std::size_t length = 0;
    Bytes delivered;

    [[nodiscard]] bool covers(LogId id, std::size_t page) const {
        return log == id && offset <= page * page_size && page * page_size < offset + length;
    }
};

enum class SenseForm : std::uint8_t { descriptor, fixed, linux_6_1 };

class SimulatedLink : public acquire::Transport {
public:
    explicit SimulatedLink(sim::Snapshot snapshot) : drive(std::move(snapshot)) {}

    acquire::Reply send(const acquire::Command& command) override;

    [[nodiscard]] std::size_t times_asked(LogId log) const;
    [[nodiscard]] acquire::Reply refusal() const;  // by the drive, in the chosen form

    sim::Snapshot drive;
    SenseForm sense_form = SenseForm::descriptor;
    bool failing = false;  // the answer to SMART RETURN STATUS
    bool holds_event_context = false;
    // A reply from here stops the command before it reaches the drive.
    std::function<std::optional<acquire::Reply>(const Asked&)> on_the_way_out;
    // Spoils the reply after the drive has acted.
    std::function<void(const Asked&, acquire::Reply&)> on_the_way_back;
    std::vector<Asked> asked;

private:
    acquire::Reply answer_ata(const Asked& command);
    acquire::Reply answer_nvme(const Asked& command);
    [[nodiscard]] acquire::Reply registers(std::uint8_t error, std::uint64_t lba, bool wide) const;
};

[[nodiscard]] acquire::Reply bridge_refusal();
[[nodiscard]] acquire::Reply timed_out();
[[nodiscard]] acquire::Reply unplugged();

}  // namespace dw::test
