#pragma once

// What a log's layout is written with. To add one, write a function like those in
// ata_layouts.hpp and give it a row in the table in fields.cpp.

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "analyzer/inspect/fields.hpp"

namespace dw {

using ShowField = std::string (*)(ByteView field);

[[nodiscard]] std::string show_number(ByteView field);    // "1,024"; up to 8 bytes
[[nodiscard]] std::string show_hex(ByteView field);       // "0400h"
[[nodiscard]] std::string show_text(ByteView field);      // quoted ASCII
[[nodiscard]] std::string show_ata_text(ByteView field);  // with each pair of bytes exchanged
[[nodiscard]] std::string show_celsius(ByteView field);   // one signed byte

// "51h: DRDY, ERR". The names run from bit 0; a bit with an empty name is not listed.
[[nodiscard]] std::string show_bits(ByteView field, std::initializer_list<std::string_view> names);

// One row of an offset table.
struct FieldLayout {
    std::size_t offset = 0;
    std::size_t width = 0;
    std::string_view name;
    ShowField show = show_number;
    Field::Kind kind = Field::Kind::data;
};

[[nodiscard]] FieldLayout reserved_bytes(std::size_t offset, std::size_t width);
[[nodiscard]] FieldLayout vendor_bytes(std::size_t offset, std::size_t width);

// Collects the fields that touch one range of a log. A field outside the range, or one that was
// not wholly captured, is passed over, so a layout needs no bounds checks of its own.
class Annotator {
public:
    Annotator(LogId id, const LogBytes& log, std::size_t offset, std::size_t length);

    [[nodiscard]] LogId id() const { return id_; }
    [[nodiscard]] const LogBytes& log() const { return log_; }
    [[nodiscard]] bool wants(std::size_t offset, std::size_t length) const;
    [[nodiscard]] std::size_t first_page() const { return from_ / page_size; }
    [[nodiscard]] std::size_t end_page() const { return (to_ + page_size - 1) / page_size; }

    // The rows' offsets count from `base`.
    void add(std::size_t base, std::string_view section, std::initializer_list<FieldLayout> rows);
    void add(Field field);

    // Whether a slot is wanted and holds something. An all-zero one is added as unused.
    [[nodiscard]] bool slot_in_use(std::size_t offset, std::size_t length,
                                   std::string_view section);

    // In order, with the bytes that no layout named added as unread.
    [[nodiscard]] std::vector<Field> finish();

private:
    void add_unread(std::size_t from, std::size_t to, std::vector<Field>& fields) const;

    LogId id_;
    const LogBytes& log_;
    std::size_t from_;
    std::size_t to_;
    std::vector<Field> fields_;
};

}  // namespace dw
