#pragma once

#include <cstdint>

#include "corpus/simulator/truth.hpp"

namespace dw::sim {

enum class Transfer : std::uint8_t {
    dma28,   // READ DMA, WRITE DMA
    dma48,   // READ DMA EXT, WRITE DMA EXT
    queued,  // READ and WRITE FPDMA QUEUED
};

[[nodiscard]] Command read_command(Lba first, std::uint16_t sectors, Transfer transfer,
                                   std::uint8_t tag = 0);
[[nodiscard]] Command write_command(Lba first, std::uint16_t sectors, Transfer transfer,
                                    std::uint8_t tag = 0);

[[nodiscard]] bool is_48_bit(const Command& command);

}  // namespace dw::sim
