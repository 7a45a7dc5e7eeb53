#include "analyzer/acquire/readings.hpp"

#include <algorithm>
#include <map>

#include "formats/ata/checksum.hpp"

namespace dw::acquire {
namespace {

// The distinct reads of one page, in the order in which they came. A short read is dropped once a
// longer one bears it out.
void add_version(std::vector<ByteSpan>& versions, ByteSpan read) {
    for (ByteSpan& version : versions) {
        const std::size_t shared = std::min(version.size(), read.size());
        if (same_bytes(ByteView(version.first(shared)), ByteView(read.first(shared)))) {
            version = read.size() > version.size() ? read : version;
            return;
        }
    }
    versions.push_back(read);
}

void choose_among(const std::vector<ByteSpan>& versions, LogId log, std::size_t number,
                  Readings& readings) {
    const auto merit = [&](ByteSpan version) {
        const ByteView page(version);
        const bool sound = version.size() == page_size && !fails_checksum(log, number, page) &&
                           !repeats_first_page(log, readings.best, number, page);
        return version.size() + (sound ? 1 : 0);
    };
    const auto best = std::max_element(versions.begin(), versions.end(),
                                       [&](ByteSpan a, ByteSpan b) { return merit(a) < merit(b); });
    readings.best.add(number * page_size, *best);
    std::size_t others = 0;
    for (auto version = versions.begin(); version != versions.end(); ++version) {
        if (version != best) {
            readings.others.resize(std::max(readings.others.size(), others + 1));
            readings.others[others++].add(number * page_size, *version);
        }
    }
}

}  // namespace

Readings readings_of(const Journal& journal, LogId log) {
    Readings readings;
    std::map<std::size_t, std::vector<ByteSpan>> pages;
    for (const auto& [request, outcome] : journal.exchanges) {
        if (request.log != log) {
            continue;
        }
        const ByteSpan data(outcome.data);
        if (request.closing) {
            readings.closing.add(request.range.offset, data);
            continue;
        }
        readings.attempted = true;
        readings.log_length = std::max(readings.log_length, request.log_length);
        if (!outcome.ok()) {
            readings.last_failure = &outcome;
        }
        for (std::size_t at = 0; at < data.size(); at += page_size) {
            add_version(pages[(request.range.offset + at) / page_size],
                        data.subspan(at, std::min(page_size, data.size() - at)));
        }
    }
    for (const auto& [number, versions] : pages) {
        choose_among(versions, log, number, readings);
    }
    return readings;
}

bool fails_checksum(LogId log, std::size_t number, ByteView page) {
    const auto checksum = ata::page_checksum(log, number, page);
    return checksum && !checksum->holds();
}

bool is_distinctive(ByteView page) {
    const ByteSpan bytes = page.bytes();
    const auto is_content = [](std::uint8_t byte) { return byte != 0x00 && byte != 0xff; };
    return std::count_if(bytes.begin(), bytes.end(), is_content) >= 4;
}

bool repeats_first_page(LogId log, const LogBytes& bytes, std::size_t number, ByteView page) {
    const bool standard_layout = !log.is_nvme() && log.address < 0x80;
    const auto first = bytes.page(0);
    return standard_layout && number > 0 && first && same_bytes(*first, page) &&
           is_distinctive(page);
}

bool same_bytes(ByteView one, ByteView other) {
    return std::equal(one.bytes().begin(), one.bytes().end(), other.bytes().begin(),
                      other.bytes().end());
}

}  // namespace dw::acquire
