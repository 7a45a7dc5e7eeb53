#include "analyzer/inspect/fields.hpp"

#include <fmt/core.h>

#include <array>

#include "analyzer/inspect/annotator.hpp"
#include "analyzer/inspect/ata_layouts.hpp"
#include "analyzer/inspect/nvme_layouts.hpp"
#include "formats/ata/checksum.hpp"

namespace dw {
namespace {

struct LogLayout {
    LogId id;  // an ATA log's layout is the same by either command
    void (*annotate)(Annotator&);
};

constexpr auto log_layouts = std::to_array<LogLayout>({
    {LogId::identify(), annotate_identify},
    {LogId::smart_data(), annotate_smart_data},
    {LogId::smart_thresholds(), annotate_thresholds},
    {LogId::dco_identify(), annotate_dco_identify},
    {LogId::gpl(0x00), annotate_directory},
    {LogId::gpl(0x01), annotate_error_log},
    {LogId::gpl(0x02), annotate_error_log},
    {LogId::gpl(0x03), annotate_extended_error_log},
    {LogId::gpl(0x04), annotate_statistics},
    {LogId::gpl(0x06), annotate_self_test_log},
    {LogId::gpl(0x07), annotate_extended_self_test_log},
    {LogId::gpl(0x09), annotate_selective_log},
    {LogId::gpl(0x0c), annotate_pending_defects},
    {LogId::gpl(0x10), annotate_ncq_error},
    {LogId::gpl(0x11), annotate_phy_counters},
    {LogId::gpl(0x21), annotate_stream_log},
    {LogId::gpl(0x22), annotate_stream_log},
    {LogId::gpl(0x30), annotate_identify_data_log},
    {LogId::gpl(0xa6), annotate_farm},
    {LogId::gpl(0xe0), annotate_sct_status},
    {LogId::nvme_identify(), annotate_nvme_controller},
    {LogId::nvme_namespace(), annotate_nvme_namespace},
    {LogId::nvme(0x01), annotate_nvme_errors},
    {LogId::nvme(0x02), annotate_nvme_health},
    {LogId::nvme(0x03), annotate_nvme_firmware},
    {LogId::nvme(0x06), annotate_nvme_self_tests},
    {LogId::nvme(0x0d), annotate_nvme_events},
    {LogId::nvme(0x81), annotate_nvme_sanitize},
});

void annotate_checksums(Annotator& log) {
    for (std::size_t number = log.first_page(); number < log.end_page(); ++number) {
        const std::size_t offset = number * page_size + page_size - 1;
        const auto page = log.wants(offset, 1) ? log.log().page(number) : std::nullopt;
        const auto sum = page ? ata::page_checksum(log.id(), number, *page) : std::nullopt;
        if (!sum) {
            continue;
        }
        log.add({.offset = static_cast<std::uint32_t>(offset),
                 .length = 1,
                 .name = "checksum",
                 .value = sum->holds() ? fmt::format("{:02X}h, correct", sum->stored)
                                       : fmt::format("{:02X}h, wrong: the other bytes give {:02X}h",
                                                     sum->stored, sum->computed),
                 .kind = Field::Kind::checksum,
                 .amiss = !sum->holds()});
    }
}

}  // namespace

std::vector<Field> fields_of(LogId log, const LogBytes& bytes, std::size_t offset,
                             std::size_t length) {
    Annotator annotator(log, bytes, offset, length);
    const LogId key = log.space == LogId::Space::smart ? LogId::gpl(log.address) : log;
    for (const LogLayout& layout : log_layouts) {
        if (layout.id == key) {
            layout.annotate(annotator);
        }
    }
    annotate_checksums(annotator);
    return annotator.finish();
}

}  // namespace dw
