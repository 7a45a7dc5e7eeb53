#include "formats/ata/decode.hpp"

#include <algorithm>

#include "formats/ata/directory.hpp"
#include "formats/ata/error_log.hpp"
#include "formats/ata/farm.hpp"
#include "formats/ata/identify.hpp"
#include "formats/ata/ncq_error.hpp"
#include "formats/ata/pending_defects.hpp"
#include "formats/ata/phy_counters.hpp"
#include "formats/ata/sct_status.hpp"
#include "formats/ata/self_test_log.hpp"
#include "formats/ata/smart_data.hpp"
#include "formats/ata/statistics.hpp"
#include "formats/ata/stream_log.hpp"
#include "formats/base/text.hpp"

namespace dw::ata {
namespace {

template <typename Log>
void put_decoded(std::vector<Log>& logs, Log log) {
    std::erase_if(logs, [&](const Log& other) { return other.id == log.id; });
    const auto place = std::partition_point(logs.begin(), logs.end(),
                                            [&](const Log& other) { return other.id < log.id; });
    logs.insert(place, std::move(log));
}

void decode_identity(LogId id, ByteView page, Records& records) {
    records.identify = decode_identify(page);
    if (strings_look_unswapped(page)) {
        records.corrections.push_back({Quirk::strings_not_swapped, id,
                                       "model " + printable(ata_string(page.sub(54, 40))),
                                       "model " + printable(records.identify->model)});
    }
}

// The sectors and logs that are one page long.
void decode_page(LogId id, ByteView page, Records& records) {
    if (id == LogId::identify()) {
        decode_identity(id, page, records);
    } else if (id == LogId::smart_data()) {
        records.smart_data = decode_smart_data(page);
    } else if (id == LogId::smart_thresholds()) {
        records.thresholds = decode_thresholds(page);
    } else if (id == LogId::dco_identify()) {
        records.dco_max = decode_dco_max(page);
    } else if (id.is_ata_log(0x00)) {
        put_decoded(records.directories, decode_directory(id, page));
    } else if (id.is_ata_log(0x09)) {
        records.selective = decode_selective_log(page);
    } else if (id.is_ata_log(0x10)) {
        records.ncq_error = decode_ncq_error(page);
    } else if (id.is_ata_log(0x11)) {
        records.phy_counters = decode_phy_counters(page);
    } else if (id.is_ata_log(0xe0)) {
        keep_fuller(records.sct_status, decode_sct_status(id, page));
    }
}

}  // namespace

void keep_fuller(std::optional<Statistics>& held, Statistics read) {
    if (!held || (!read.values.empty() &&
                  (held->id == read.id || read.values.size() >= held->values.size()))) {
        held = std::move(read);
    }
}

void keep_fuller(std::optional<SctStatus>& held, const SctStatus& read) {
    // Only bytes show whether the drive was filled.
    const auto rank = [](const SctStatus& status) {
        return std::pair(status.filled_by_write_same, status.temperature.has_value());
    };
    if (!held || held->id == read.id || rank(read) >= rank(*held)) {
        held = read;
    }
}

void decode_log(LogId id, const LogBytes& bytes, Records& records) {
    std::erase_if(records.corrections, [=](const Correction& made) { return made.log == id; });
    const auto listed = listed_pages(records, id);
    if (id.is_ata_error_log()) {
        put_decoded(records.error_logs, decode_error_log(id, bytes, listed, records.corrections));
    } else if (id.is_ata_log(0x06) || id.is_ata_log(0x07)) {
        put_decoded(records.self_test_logs,
                    decode_self_test_log(id, bytes, listed, records.corrections));
    } else if (id.is_ata_log(0x21) || id.is_ata_log(0x22)) {
        put_decoded(records.stream_logs, decode_stream_log(id, bytes));
    } else if (id.is_ata_log(0x04)) {
        keep_fuller(records.statistics, decode_statistics(id, bytes));
    } else if (id.is_ata_log(0x0c)) {
        records.pending_defects = decode_pending_defects(bytes);
    } else if (id.is_ata_log(0xa6)) {
        if (auto farm = decode_farm(bytes)) {
            records.farm = std::move(farm);
        }
    } else if (const auto page = bytes.page(0)) {
        decode_page(id, *page, records);
    }
}

}  // namespace dw::ata
