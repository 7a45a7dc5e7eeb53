#include "formats/ata/opcodes.hpp"

#include <algorithm>
#include <array>

namespace dw::ata {
namespace {

struct OpcodeRow {
    std::uint8_t opcode;
    int function;
    Operation operation;
};

constexpr int any = -1;

// Ascending by opcode, with the row for any other function last.
constexpr auto opcode_table = std::to_array<OpcodeRow>({
    {0x00, any, {"NOP", Effect::housekeeping}},
    {0x03, any, {"CFA REQUEST EXTENDED ERROR", Effect::informs}},
    {0x06, 0x01, {"DATA SET MANAGEMENT (TRIM)", Effect::trims}},
    {0x06, any, {"DATA SET MANAGEMENT", Effect::trims}},
    {0x07, any, {"DATA SET MANAGEMENT XL", Effect::trims}},
    {0x08, any, {"DEVICE RESET", Effect::housekeeping}},
    {0x0b, any, {"REQUEST SENSE DATA EXT", Effect::informs}},
    {0x10, any, {"RECALIBRATE", Effect::housekeeping}},
    {0x20, any, {"READ SECTORS", Effect::reads, Addressing::lba28}},
    {0x21, any, {"READ SECTORS (no retry)", Effect::reads, Addressing::lba28}},
    {0x22, any, {"READ LONG", Effect::reads, Addressing::lba28}},
    {0x23, any, {"READ LONG (no retry)", Effect::reads, Addressing::lba28}},
    {0x24, any, {"READ SECTORS EXT", Effect::reads, Addressing::lba48}},
    {0x25, any, {"READ DMA EXT", Effect::reads, Addressing::lba48}},
    {0x26, any, {"READ DMA QUEUED EXT", Effect::reads, Addressing::queued48}},
    {0x27, any, {"READ NATIVE MAX ADDRESS EXT", Effect::informs}},
    {0x29, any, {"READ MULTIPLE EXT", Effect::reads, Addressing::lba48}},
    {0x2a, any, {"READ STREAM DMA EXT", Effect::reads, Addressing::lba48, true}},
    {0x2b, any, {"READ STREAM EXT", Effect::reads, Addressing::lba48, true}},
    {0x2f, any, {"READ LOG EXT", Effect::informs}},
    {0x30, any, {"WRITE SECTORS", Effect::writes, Addressing::lba28}},
    {0x31, any, {"WRITE SECTORS (no retry)", Effect::writes, Addressing::lba28}},
    {0x32, any, {"WRITE LONG", Effect::writes, Addressing::lba28}},
    {0x33, any, {"WRITE LONG (no retry)", Effect::writes, Addressing::lba28}},
    {0x34, any, {"WRITE SECTORS EXT", Effect::writes, Addressing::lba48}},
    {0x35, any, {"WRITE DMA EXT", Effect::writes, Addressing::lba48}},
    {0x36, any, {"WRITE DMA QUEUED EXT", Effect::writes, Addressing::queued48}},
    {0x37, any, {"SET MAX ADDRESS EXT", Effect::capacity, Addressing::lba48}},
    {0x38, any, {"CFA WRITE SECTORS WITHOUT ERASE", Effect::writes, Addressing::lba28}},
    {0x39, any, {"WRITE MULTIPLE EXT", Effect::writes, Addressing::lba48}},
    {0x3a, any, {"WRITE STREAM DMA EXT", Effect::writes, Addressing::lba48, true}},
    {0x3b, any, {"WRITE STREAM EXT", Effect::writes, Addressing::lba48, true}},
    {0x3c, any, {"WRITE VERIFY", Effect::writes, Addressing::lba28}},
    {0x3d, any, {"WRITE DMA FUA EXT", Effect::writes, Addressing::lba48}},
    {0x3e, any, {"WRITE DMA QUEUED FUA EXT", Effect::writes, Addressing::queued48}},
    {0x3f, any, {"WRITE LOG EXT", Effect::configures}},
    {0x40, any, {"READ VERIFY SECTORS", Effect::verifies, Addressing::lba28}},
    {0x41, any, {"READ VERIFY SECTORS (no retry)", Effect::verifies, Addressing::lba28}},
    {0x42, any, {"READ VERIFY SECTORS EXT", Effect::verifies, Addressing::lba48}},
    {0x44, any, {"ZERO EXT", Effect::erases, Addressing::lba48}},
    {0x45, any, {"WRITE UNCORRECTABLE EXT", Effect::writes, Addressing::lba48}},
    {0x47, any, {"READ LOG DMA EXT", Effect::informs}},
    {0x50, any, {"FORMAT TRACK", Effect::erases}},
    {0x51, any, {"CONFIGURE STREAM", Effect::configures}},
    {0x57, any, {"WRITE LOG DMA EXT", Effect::configures}},
    {0x5b, any, {"TRUSTED NON-DATA", Effect::configures}},
    {0x5c, any, {"TRUSTED RECEIVE", Effect::informs}},
    {0x5d, any, {"TRUSTED RECEIVE DMA", Effect::informs}},
    {0x5e, any, {"TRUSTED SEND", Effect::configures}},
    {0x5f, any, {"TRUSTED SEND DMA", Effect::configures}},
    {0x60, any, {"READ FPDMA QUEUED", Effect::reads, Addressing::queued48}},
    {0x61, any, {"WRITE FPDMA QUEUED", Effect::writes, Addressing::queued48}},
    {0x63, 0x00, {"NCQ NON-DATA (abort queue)", Effect::housekeeping}},
    {0x63, 0x05, {"NCQ NON-DATA (set features)", Effect::configures}},
    {0x63, 0x06, {"NCQ NON-DATA (zero)", Effect::erases}},
    {0x63, any, {"NCQ NON-DATA", Effect::configures}},
    {0x64, 0x00, {"SEND FPDMA QUEUED (TRIM)", Effect::trims}},
    {0x64, 0x02, {"SEND FPDMA QUEUED (write log)", Effect::configures}},
    {0x64, any, {"SEND FPDMA QUEUED", Effect::configures}},
    {0x65, any, {"RECEIVE FPDMA QUEUED", Effect::informs}},
    {0x70, any, {"SEEK", Effect::housekeeping}},
    {0x77, any, {"SET DATE & TIME EXT", Effect::configures}},
    {0x78, 0x00, {"GET NATIVE MAX ADDRESS EXT", Effect::informs}},
    {0x78, 0x01, {"SET ACCESSIBLE MAX ADDRESS EXT", Effect::capacity, Addressing::lba48}},
    {0x78, 0x02, {"FREEZE ACCESSIBLE MAX ADDRESS EXT", Effect::configures}},
    {0x78, any, {"ACCESSIBLE MAX ADDRESS (unknown function)", Effect::unknown}},
    {0x7c, any, {"REMOVE ELEMENT AND TRUNCATE", Effect::capacity}},
    {0x90, any, {"EXECUTE DEVICE DIAGNOSTIC", Effect::housekeeping}},
    {0x91, any, {"INITIALIZE DEVICE PARAMETERS", Effect::configures}},
    {0x92, any, {"DOWNLOAD MICROCODE", Effect::firmware}},
    {0x93, any, {"DOWNLOAD MICROCODE DMA", Effect::firmware}},
    {0x9f, any, {"ZONE MANAGEMENT OUT", Effect::configures}},
    {0xa0, any, {"PACKET", Effect::housekeeping}},
    {0xa1, any, {"IDENTIFY PACKET DEVICE", Effect::informs}},
    {0xb0, 0xd0, {"SMART READ DATA", Effect::informs}},
    {0xb0, 0xd1, {"SMART READ THRESHOLDS", Effect::informs}},
    {0xb0, 0xd2, {"SMART ATTRIBUTE AUTOSAVE", Effect::configures}},
    {0xb0, 0xd3, {"SMART SAVE ATTRIBUTES", Effect::configures}},
    {0xb0, 0xd4, {"SMART EXECUTE OFF-LINE IMMEDIATE", Effect::configures}},
    {0xb0, 0xd5, {"SMART READ LOG", Effect::informs}},
    {0xb0, 0xd6, {"SMART WRITE LOG", Effect::configures}},
    {0xb0, 0xd8, {"SMART ENABLE OPERATIONS", Effect::configures}},
    {0xb0, 0xd9, {"SMART DISABLE OPERATIONS", Effect::configures}},
    {0xb0, 0xda, {"SMART RETURN STATUS", Effect::informs}},
    {0xb0, 0xdb, {"SMART AUTOMATIC OFF-LINE", Effect::configures}},
    {0xb0, any, {"SMART (unknown function)", Effect::unknown}},
    {0xb1, 0xc0, {"DEVICE CONFIGURATION RESTORE", Effect::capacity}},
    {0xb1, 0xc1, {"DEVICE CONFIGURATION FREEZE LOCK", Effect::configures}},
    {0xb1, 0xc2, {"DEVICE CONFIGURATION IDENTIFY", Effect::informs}},
    {0xb1, 0xc3, {"DEVICE CONFIGURATION SET", Effect::capacity}},
    {0xb1, any, {"DEVICE CONFIGURATION (unknown function)", Effect::unknown}},
    {0xb2, any, {"SET SECTOR CONFIGURATION EXT", Effect::capacity}},
    {0xb4, 0x00, {"SANITIZE STATUS EXT", Effect::informs}},
    {0xb4, 0x11, {"SANITIZE CRYPTO SCRAMBLE EXT", Effect::erases}},
    {0xb4, 0x12, {"SANITIZE BLOCK ERASE EXT", Effect::erases}},
    {0xb4, 0x14, {"SANITIZE OVERWRITE EXT", Effect::erases}},
    {0xb4, 0x20, {"SANITIZE FREEZE LOCK EXT", Effect::configures}},
    {0xb4, 0x40, {"SANITIZE ANTIFREEZE LOCK EXT", Effect::configures}},
    {0xb4, any, {"SANITIZE (unknown function)", Effect::unknown}},
    {0xc0, any, {"CFA ERASE SECTORS, or a maker's own command", Effect::unknown}},
    {0xc4, any, {"READ MULTIPLE", Effect::reads, Addressing::lba28}},
    {0xc5, any, {"WRITE MULTIPLE", Effect::writes, Addressing::lba28}},
    {0xc6, any, {"SET MULTIPLE MODE", Effect::configures}},
    {0xc7, any, {"READ DMA QUEUED", Effect::reads, Addressing::queued28}},
    {0xc8, any, {"READ DMA", Effect::reads, Addressing::lba28}},
    {0xc9, any, {"READ DMA (no retry)", Effect::reads, Addressing::lba28}},
    {0xca, any, {"WRITE DMA", Effect::writes, Addressing::lba28}},
    {0xcb, any, {"WRITE DMA (no retry)", Effect::writes, Addressing::lba28}},
    {0xcc, any, {"WRITE DMA QUEUED", Effect::writes, Addressing::queued28}},
    {0xcd, any, {"CFA WRITE MULTIPLE WITHOUT ERASE", Effect::writes, Addressing::lba28}},
    {0xce, any, {"WRITE MULTIPLE FUA EXT", Effect::writes, Addressing::lba48}},
    {0xe0, any, {"STANDBY IMMEDIATE", Effect::housekeeping}},
    {0xe1, any, {"IDLE IMMEDIATE", Effect::housekeeping}},
    {0xe2, any, {"STANDBY", Effect::housekeeping}},
    {0xe3, any, {"IDLE", Effect::housekeeping}},
    {0xe4, any, {"READ BUFFER", Effect::informs}},
    {0xe5, any, {"CHECK POWER MODE", Effect::informs}},
    {0xe6, any, {"SLEEP", Effect::housekeeping}},
    {0xe7, any, {"FLUSH CACHE", Effect::housekeeping}},
    {0xe8, any, {"WRITE BUFFER", Effect::housekeeping}},
    {0xe9, any, {"READ BUFFER DMA", Effect::informs}},
    {0xea, any, {"FLUSH CACHE EXT", Effect::housekeeping}},
    {0xeb, any, {"WRITE BUFFER DMA", Effect::housekeeping}},
    {0xec, any, {"IDENTIFY DEVICE", Effect::informs}},
    {0xef, 0x02, {"SET FEATURES (write cache on)", Effect::configures}},
    {0xef, 0x03, {"SET FEATURES (transfer mode)", Effect::configures}},
    {0xef, 0x05, {"SET FEATURES (power management on)", Effect::configures}},
    {0xef, 0x10, {"SET FEATURES (SATA feature on)", Effect::configures}},
    {0xef, 0x55, {"SET FEATURES (look-ahead off)", Effect::configures}},
    {0xef, 0x82, {"SET FEATURES (write cache off)", Effect::configures}},
    {0xef, 0x85, {"SET FEATURES (power management off)", Effect::configures}},
    {0xef, 0x90, {"SET FEATURES (SATA feature off)", Effect::configures}},
    {0xef, 0xaa, {"SET FEATURES (look-ahead on)", Effect::configures}},
    {0xef, any, {"SET FEATURES", Effect::configures}},
    {0xf1, any, {"SECURITY SET PASSWORD", Effect::password}},
    {0xf2, any, {"SECURITY UNLOCK", Effect::password}},
    {0xf3, any, {"SECURITY ERASE PREPARE", Effect::erases}},
    {0xf4, any, {"SECURITY ERASE UNIT", Effect::erases}},
    {0xf5, any, {"SECURITY FREEZE LOCK", Effect::configures}},
    {0xf6, any, {"SECURITY DISABLE PASSWORD", Effect::password}},
    {0xf8, any, {"READ NATIVE MAX ADDRESS", Effect::informs}},
    {0xf9, 0x01, {"SET MAX SET PASSWORD", Effect::configures}},
    {0xf9, 0x02, {"SET MAX LOCK", Effect::configures}},
    {0xf9, 0x03, {"SET MAX UNLOCK", Effect::configures}},
    {0xf9, 0x04, {"SET MAX FREEZE LOCK", Effect::configures}},
    {0xf9, any, {"SET MAX ADDRESS", Effect::capacity, Addressing::lba28}},
});

int function_of(std::uint8_t opcode, std::uint16_t features, std::uint16_t count) {
    switch (opcode) {
        case 0x63: return features & 0x0f;
        case 0x64: return count >> 8 & 0x1f;
        case 0x78:
        case 0xb4: return features;
        default: return features & 0xff;  // the high byte of a 28-bit command is stale
    }
}

}  // namespace

const Operation& operation_of(std::uint8_t opcode, std::uint16_t features, std::uint16_t count) {
    static constexpr Operation unknown{"unknown command"};
    const int function = function_of(opcode, features, count);
    const auto* row = std::partition_point(opcode_table.begin(), opcode_table.end(),
                                           [=](const OpcodeRow& r) { return r.opcode < opcode; });
    for (; row != opcode_table.end() && row->opcode == opcode; ++row) {
        if (row->function == function || row->function == any) {
            return row->operation;
        }
    }
    return unknown;
}

std::string_view command_name(std::uint8_t opcode, std::uint16_t features, std::uint16_t count,
                              bool extended) {
    constexpr std::uint16_t no_function = 0x1f00;
    return operation_of(opcode, features, extended ? count : count | no_function).name;
}

std::uint32_t sectors_moved(const Operation& operation, std::uint16_t features,
                            std::uint16_t count) {
    const std::uint32_t most = operation.is_48_bit() ? 0x1'0000 : 0x100;
    const std::uint32_t sectors = (operation.is_queued() ? features : count) % most;
    return sectors == 0 ? most : sectors;
}

}  // namespace dw::ata
