// Each ATA and NVMe log, as the bytes that a drive returned, through the whole analysis.

#include <algorithm>

#include "analyzer/inspect/listing.hpp"
#include "corpus/exhibit/exhibit.hpp"
#include "corpus/scenario/random_history.hpp"
#include "tests/fuzz/targets/target.hpp"

namespace dw::fuzz {
namespace {

// Past the last field that is read of FARM, the longest log here.
constexpr std::size_t longest_seed = 33 * page_size;

sim::Sectors sectors_of(std::string_view scenario) {
    sim::Sectors sectors = scenario_named(scenario).readings.back().snapshot.sectors;
    for (auto& [id, bytes] : sectors) {
        bytes.resize(std::min(bytes.size(), longest_seed));
    }
    return sectors;
}

// A few other logs, so that there is a clock, a capacity and something to merge with.
sim::Sectors company_of(LogId id, const sim::Sectors& drive) {
    sim::Sectors company;
    for (const auto& [other, bytes] : drive) {
        const bool sizes_it = other == LogId{id.space, 0};
        const bool overlaps =
            other == (id.address < 0x06 ? LogId::smart(0x01) : LogId::smart(0x06));
        if (sizes_it || overlaps || other.space <= LogId::Space::smart_data || other.is_nvme()) {
            company[other] = bytes;
        }
    }
    return company;
}

Target log_target(LogId id, const sim::Sectors& drive) {
    const std::string file = file_name(id);
    const auto run = [id, company = company_of(id, drive)](ByteSpan input) {
        sim::Snapshot snapshot{.sectors = company, .time = UtcTime{std::chrono::years{50}}};
        snapshot.sectors[id].assign(input.begin(), input.end());
        Evidence evidence = sim::evidence_of(snapshot);
        evidence.ata.native_max.reset();
        list_log(evidence, *find_log(evidence, id), std::nullopt, expect_harmless_text);
        analyze_and_report({std::move(evidence)});
    };
    const auto seeds = [id, first = drive.at(id)] {
        std::vector<Bytes> all{first};
        for (std::uint64_t seed = 1; seed <= 6; ++seed) {
            const sim::Sectors other =
                sim::random_history(seed, sim::Firmware::odd).drive.sectors();
            if (other.contains(id) && std::ranges::find(all, other.at(id)) == all.end()) {
                all.push_back(other.at(id));
            }
        }
        return all;
    };
    return {"log-" + file.substr(0, file.rfind('.')), run, seeds};
}

// Several acquisitions in one input, as pieces: a byte each for the acquisition, the log's space,
// its address and the page, then up to a page of bytes. Pages may be missing or come twice.
constexpr std::size_t piece_header = 4;

Bytes pack(const sim::History& history) {
    Bytes packed;
    for (std::size_t reading = 0; reading < history.readings.size(); ++reading) {
        for (const auto& [id, bytes] : history.readings[reading].snapshot.sectors) {
            for (std::size_t page = 0; page < std::min<std::size_t>(bytes.size() / page_size, 3);
                 ++page) {
                packed.insert(packed.end(), {static_cast<std::uint8_t>(reading),
                                             static_cast<std::uint8_t>(id.space), id.address,
                                             static_cast<std::uint8_t>(page)});
                const ByteSpan content = ByteSpan(bytes).subspan(page * page_size, page_size);
                packed.insert(packed.end(), content.begin(), content.end());
            }
        }
    }
    return packed;
}

void run_acquisitions(ByteSpan input) {
    constexpr unsigned spaces = static_cast<unsigned>(LogId::Space::nvme) + 1;
    std::vector<Evidence> acquisitions(1);
    while (input.size() > piece_header) {
        const std::size_t reading = input[0] % 4;
        acquisitions.resize(std::max(acquisitions.size(), reading + 1));
        LogId id{static_cast<LogId::Space>(input[1] % spaces), input[2]};
        id = parse_log_id(to_string(id)).value_or(id);  // drops an address where there is none
        const LogRecord* held = find_log(acquisitions[reading], id);
        LogRecord record = held != nullptr ? *held : LogRecord{.id = id};
        const std::size_t length = std::min(page_size, input.size() - piece_header);
        record.bytes.add(input[3] * page_size, input.subspan(piece_header, length));
        put_log(acquisitions[reading], std::move(record));
        input = input.subspan(piece_header + length);
    }
    UtcTime time{std::chrono::years{50}};
    for (Evidence& evidence : acquisitions) {
        evidence.acquisition.time = StatedTime{time += std::chrono::years{1}, "UTC"};
        decode_logs(evidence);
    }
    analyze_and_report(std::move(acquisitions), Rendering::every_text_format);
}

}  // namespace

std::vector<Target> log_targets() {
    std::vector<Target> targets;
    for (const sim::Sectors& drive : {sectors_of("every-log"), sectors_of("nvme-erased")}) {
        for (const auto& log : drive) {
            targets.push_back(log_target(log.first, drive));
        }
    }
    targets.push_back({"acquisitions", run_acquisitions, [] {
                           return std::vector{pack(scenario_named("custody")),
                                              pack(scenario_named("example")),
                                              pack(scenario_named("nvme-erased"))};
                       }});
    return targets;
}

}  // namespace dw::fuzz
