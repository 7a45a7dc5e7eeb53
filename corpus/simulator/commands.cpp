#include "corpus/simulator/commands.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace dw::sim {
namespace {

using OpcodeByTransfer = std::array<std::uint8_t, 3>;

Command transfer_command(const OpcodeByTransfer& opcodes, Lba first, std::uint16_t sectors,
                         Transfer transfer, std::uint8_t tag) {
    Command command{.opcode = opcodes.at(static_cast<std::size_t>(transfer)),
                    .count = sectors,
                    .lba = first.value};
    if (transfer == Transfer::queued) {
        command.features = sectors;
        command.count = static_cast<std::uint16_t>((tag % 32U) << 3U);
    } else if (transfer == Transfer::dma28) {
        if (first.value >> 28U != 0 || sectors > 256) {
            throw std::invalid_argument("the address or length is too large for a 28-bit command");
        }
        command.count = sectors % 256;
        command.device = 0xe0;
    }
    return command;
}

}  // namespace

Command read_command(Lba first, std::uint16_t sectors, Transfer transfer, std::uint8_t tag) {
    return transfer_command({0xc8, 0x25, 0x60}, first, sectors, transfer, tag);
}

Command write_command(Lba first, std::uint16_t sectors, Transfer transfer, std::uint8_t tag) {
    return transfer_command({0xca, 0x35, 0x61}, first, sectors, transfer, tag);
}

bool is_48_bit(const Command& command) {
    static constexpr auto wide = std::to_array<std::uint8_t>(
        {0x06, 0x07, 0x0b, 0x24, 0x25, 0x26, 0x27, 0x29, 0x2a, 0x2b, 0x2f, 0x34, 0x35, 0x36,
         0x37, 0x39, 0x3a, 0x3b, 0x3d, 0x3e, 0x3f, 0x42, 0x44, 0x45, 0x47, 0x51, 0x57, 0x60,
         0x61, 0x63, 0x64, 0x65, 0x77, 0x78, 0x7c, 0x9f, 0xb2, 0xb4, 0xce, 0xea});
    return std::binary_search(wide.begin(), wide.end(), command.opcode);
}

}  // namespace dw::sim
