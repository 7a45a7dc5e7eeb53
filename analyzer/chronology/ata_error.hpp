#pragma once

#include <optional>

#include "analyzer/model/event.hpp"
#include "analyzer/validate/ata_lba_order.hpp"
#include "formats/ata/opcodes.hpp"
#include "formats/ata/records.hpp"

namespace dw {

// What must be known of a log and its drive to read an address.
struct AddressContext {
    bool extended = false;  // the registers have 48 bits
    LbaOrder in_true_order = nullptr;
    std::optional<std::uint64_t> sectors;
};

// One that does nothing, for a slot that holds a reset or a fill pattern.
[[nodiscard]] const ata::Operation& operation_in(const Command& command);

// Names the commands, finds the one that failed, and reads the registers in its light. An entry
// that is `implausible` is only transcribed.
[[nodiscard]] Event ata_error_event(const ata::ErrorEntry& entry, const AddressContext& context,
                                    std::string implausible);

// The address bits that logs 01h, 02h and 03h all hold; nothing for "does not fit".
[[nodiscard]] std::optional<std::uint64_t> shared_address_bits(const ata::ErrorEntry& entry,
                                                               const AddressContext& context);

// `streaming`: status bit 5 then means a stream error, not a device fault.
[[nodiscard]] ErrorClass class_of_error(std::uint8_t status, std::uint8_t error, bool streaming);

[[nodiscard]] std::string_view plain_words(ErrorClass error_class);  // "Unreadable sector"

}  // namespace dw
