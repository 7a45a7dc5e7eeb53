#include "formats/ata/opcodes.hpp"

#include <doctest/doctest.h>

#include "corpus/simulator/commands.hpp"

namespace dw::ata {

TEST_CASE("a command's effect can depend on its features or count register") {
    CHECK(operation_of(0xb4, 0x0014, 0).effect == Effect::erases);
    CHECK(operation_of(0xb4, 0x0000, 0).effect == Effect::informs);
    CHECK(operation_of(0xb4, 0x0020, 0).effect == Effect::configures);
    CHECK(operation_of(0xb1, 0xc3, 0).effect == Effect::capacity);
    CHECK(operation_of(0xb1, 0xc2, 0).effect == Effect::informs);
    CHECK(operation_of(0x64, 1, 0x0008).effect == Effect::trims);
    CHECK(operation_of(0x64, 1, 0x0208).effect == Effect::configures);
}

TEST_CASE("a freeze lock is no password command") {
    CHECK(operation_of(0xf1, 0, 1).effect == Effect::password);
    CHECK(operation_of(0xf5, 0, 0).effect == Effect::configures);
    CHECK(operation_of(0xf4, 0, 1).effect == Effect::erases);
}

TEST_CASE("an opcode that the standard does not name is unknown, never harmless") {
    CHECK(operation_of(0x8b, 0, 0).effect == Effect::unknown);
    CHECK(operation_of(0xff, 0, 0).effect == Effect::unknown);
}

TEST_CASE("the table and the simulator agree on which addresses have 48 bits") {
    for (unsigned number = 0; number <= 0xff; ++number) {
        const auto opcode = static_cast<std::uint8_t>(number);
        const Operation& operation = operation_of(opcode, 0, 0);
        CAPTURE(number);
        CHECK(!operation.name.empty());
        if (operation.addressing != Addressing::none) {
            CHECK(operation.is_48_bit() == sim::is_48_bit({.opcode = opcode}));
        }
    }
}

}  // namespace dw::ata
