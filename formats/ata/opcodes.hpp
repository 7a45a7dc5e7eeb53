#pragma once

#include <cstdint>
#include <string_view>

namespace dw::ata {

enum class Effect : std::uint8_t {
    reads,     // returns user data
    verifies,  // reads the medium without returning data
    writes,
    trims,   // discards data, as every operating system does in ordinary use
    erases,  // destroys data wholesale
    password,
    capacity,
    firmware,
    configures,
    informs,
    housekeeping,
    unknown,  // never to be taken as harmless
};

// What the LBA and count registers mean.
enum class Addressing : std::uint8_t {
    none,
    lba28,
    lba48,
    queued28,  // the length is in the features register
    queued48,
};

struct Operation {
    std::string_view name;
    Effect effect = Effect::unknown;
    Addressing addressing = Addressing::none;
    bool streaming = false;

    [[nodiscard]] bool is_48_bit() const {
        return addressing == Addressing::lba48 || addressing == Addressing::queued48;
    }
    [[nodiscard]] bool is_queued() const {
        return addressing == Addressing::queued28 || addressing == Addressing::queued48;
    }
    [[nodiscard]] bool reads_medium() const {
        return effect == Effect::reads || effect == Effect::verifies;
    }
    [[nodiscard]] bool moves_sectors() const {
        return addressing != Addressing::none && (reads_medium() || effect == Effect::writes);
    }
};

// Several opcodes take their meaning from the features or count register.
[[nodiscard]] const Operation& operation_of(std::uint8_t opcode, std::uint16_t features,
                                            std::uint16_t count);

// Only an `extended` log keeps the high byte of the count, which tells a queued TRIM from the rest.
[[nodiscard]] std::string_view command_name(std::uint8_t opcode, std::uint16_t features,
                                            std::uint16_t count, bool extended);

// The length of a read or write. A register of 0 means the most that it could hold, plus one.
[[nodiscard]] std::uint32_t sectors_moved(const Operation& operation, std::uint16_t features,
                                          std::uint16_t count);

}  // namespace dw::ata
