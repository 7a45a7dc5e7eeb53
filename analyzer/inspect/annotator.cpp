#include "analyzer/inspect/annotator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/ata/identify.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

std::string show_if_zero(ByteView field) {
    return field.all_zero() ? "zero" : "not zero";
}

}  // namespace

std::string show_number(ByteView field) {
    return grouped(field.integer(0, field.size()));
}

std::string show_hex(ByteView field) {
    return fmt::format("{:0{}X}h", field.integer(0, field.size()), 2 * field.size());
}

std::string show_text(ByteView field) {
    return '"' + printable(trim(as_text(field.bytes()))) + '"';
}

std::string show_ata_text(ByteView field) {
    return '"' + printable(ata::ata_string(field)) + '"';
}

std::string show_celsius(ByteView field) {
    const int byte = field.u8(0);
    return byte == 0x80 ? "no value" : fmt::format("{} Celsius", byte < 0x80 ? byte : byte - 0x100);
}

std::string show_bits(ByteView field, std::initializer_list<std::string_view> names) {
    const std::uint64_t value = field.integer(0, field.size());
    std::vector<std::string> set;
    unsigned position = 0;
    for (const std::string_view name : names) {
        if (bit(value, position++) && !name.empty()) {
            set.emplace_back(name);
        }
    }
    return show_hex(field) + (set.empty() ? "" : ": " + join(set, ", "));
}

FieldLayout reserved_bytes(std::size_t offset, std::size_t width) {
    return {offset, width, "reserved", show_if_zero, Field::Kind::reserved};
}

FieldLayout vendor_bytes(std::size_t offset, std::size_t width) {
    return {offset, width, "manufacturer's own", show_if_zero, Field::Kind::vendor};
}

Annotator::Annotator(LogId id, const LogBytes& log, std::size_t offset, std::size_t length)
    : id_(id),
      log_(log),
      from_(std::min(offset, log.end())),
      to_(from_ + std::min(length, log.end() - from_)) {}

bool Annotator::wants(std::size_t offset, std::size_t length) const {
    return std::max(offset, from_) < std::min(offset + length, to_);
}

void Annotator::add(std::size_t base, std::string_view section,
                    std::initializer_list<FieldLayout> rows) {
    for (const FieldLayout& row : rows) {
        const std::size_t offset = base + row.offset;
        const auto bytes = wants(offset, row.width) ? log_.view(offset, row.width) : std::nullopt;
        if (bytes) {
            fields_.push_back({
                .offset = static_cast<std::uint32_t>(offset),
                .length = static_cast<std::uint32_t>(row.width),
                .section = std::string(section),
                .name = std::string(row.name),
                .value = row.show(*bytes),
                .kind = row.kind,
                .amiss = row.kind == Field::Kind::reserved && !bytes->all_zero(),
            });
        }
    }
}

void Annotator::add(Field field) {
    if (wants(field.offset, field.length) && log_.view(field.offset, field.length)) {
        fields_.push_back(std::move(field));
    }
}

bool Annotator::slot_in_use(std::size_t offset, std::size_t length, std::string_view section) {
    if (!wants(offset, length)) {
        return false;
    }
    const auto slot = log_.view(offset, length);
    if (!slot || !slot->all_zero()) {
        return true;
    }
    add(offset, section, {{0, length, "unused", show_if_zero, Field::Kind::unused}});
    return false;
}

void Annotator::add_unread(std::size_t from, std::size_t to, std::vector<Field>& fields) const {
    for (const LogBytes::Extent& extent : log_.extents()) {
        const std::size_t start = std::max(from, extent.offset);
        const std::size_t stop = std::min(to, extent.offset + extent.bytes.size());
        if (start < stop) {
            const ByteView bytes = ByteView(extent.bytes).sub(start - extent.offset, stop - start);
            fields.push_back({.offset = static_cast<std::uint32_t>(start),
                              .length = static_cast<std::uint32_t>(stop - start),
                              .name = "not interpreted",
                              .value = show_if_zero(bytes),
                              .kind = Field::Kind::unread});
        }
    }
}

std::vector<Field> Annotator::finish() {
    std::ranges::stable_sort(fields_, {}, &Field::offset);
    std::vector<Field> all;
    std::size_t covered = 0;
    for (Field& field : fields_) {
        if (field.offset < covered) {
            continue;  // a length in a damaged log made two fields overlap
        }
        if (const std::size_t from = std::max(covered, from_); from < field.offset) {
            add_unread(from, field.offset, all);
        }
        covered = field.offset + field.length;
        all.push_back(std::move(field));
    }
    add_unread(std::max(covered, from_), to_, all);
    return all;
}

}  // namespace dw
