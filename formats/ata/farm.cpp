#include "formats/ata/farm.hpp"

#include "formats/ata/identify.hpp"
#include "formats/base/text.hpp"

namespace dw::ata {
namespace {

// Every field is seven bytes of value and a byte of flags.
std::optional<std::uint64_t> farm_value(ByteView block, std::size_t at) {
    const bool supported_and_valid = (block.u8(at + 7) & 0xc0) == 0xc0;
    return supported_and_valid ? std::optional(block.integer(at, 7)) : std::nullopt;
}

}  // namespace

std::optional<Farm> decode_farm(const LogBytes& log) {
    constexpr std::uint64_t signature = 0x4641'524d'4552;        // "FARMER"
    constexpr std::uint64_t factory_copy = 0x46'4143'544f'5259;  // "FACTORY"
    const auto header = log.view(0, 8);
    const auto drive = log.view(16'384, 368);
    if (!header || !drive || farm_value(*header, 0) != signature ||
        farm_value(*drive, 8) == factory_copy) {
        return std::nullopt;
    }
    Farm farm{.origin = drive->sub(152, 8).origin(), .power_cycles = farm_value(*drive, 184)};
    if (farm_value(*drive, 16) && farm_value(*drive, 24)) {
        farm.serial = ata_string(drive->sub(16, 4)) + ata_string(drive->sub(24, 4));
    }
    if (const auto hours = farm_value(*drive, 152)) {
        farm.power_on_hours = PowerOnHours{*hours};
    }
    if (farm_value(*drive, 360)) {
        farm.assembly_date = trim(as_text(drive->sub(360, 4).bytes()));
    }
    return farm;
}

}  // namespace dw::ata
