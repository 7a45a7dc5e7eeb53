#pragma once

// An acquisition of a simulated drive, with its journal in memory.

#include <doctest/doctest.h>

#include <algorithm>
#include <limits>
#include <string>
#include <vector>

#include "analyzer/acquire/assemble.hpp"
#include "analyzer/acquire/procedure.hpp"
#include "corpus/simulator/drive.hpp"
#include "corpus/simulator/nvme/drive.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"
#include "tests/analyzer/acquire/simulated_link.hpp"

namespace dw::test {

class MemoryStore : public acquire::JournalStore {
public:
    void reserve(std::size_t bytes) override {
        if (text.size() + bytes > capacity) {
            throw Failure(FailureKind::io, "the disk is full");
        }
    }
    void append(std::string_view line) override {
        reserve(line.size());
        if (lines >= lines_before_failing) {
            throw Failure(FailureKind::io, "the output is gone");
        }
        text += line;
        ++lines;
    }

    std::string text;
    std::size_t lines = 0;
    std::size_t capacity = std::numeric_limits<std::size_t>::max();
    std::size_t lines_before_failing = std::numeric_limits<std::size_t>::max();
};

struct Bench {
    template <typename Drive>
    explicit Bench(const Drive& drive) : served(drive.sectors()), link(drive.snapshot()) {}

    const Evidence& run() {
        journal = acquire::run_procedure(link, store, opening, target, observer);
        evidence = acquire::assemble_evidence(journal);
        return evidence;
    }

    [[nodiscard]] const LiveAcquisition& live() const { return evidence.acquisition.live.value(); }
    [[nodiscard]] const LogRecord& log(LogId id) const {
        const LogRecord* found = find_log(evidence, id);
        REQUIRE_MESSAGE(found != nullptr, to_string(id));
        return *found;
    }
    [[nodiscard]] bool holds_all_of(LogId id) const {
        return log(id).availability == Availability::present &&
               log(id).bytes == LogBytes(served.at(id));
    }
    [[nodiscard]] bool says(LogId id, Availability availability, std::string_view words) const {
        return log(id).availability == availability && contains(log(id).note, words);
    }
    [[nodiscard]] bool has_effect(std::string_view words) const {
        return contains(join(live().effects, "\n"), words);
    }
    [[nodiscard]] bool has_notice(Notice::Kind kind) const {
        return std::any_of(evidence.notices.begin(), evidence.notices.end(),
                           [&](const Notice& notice) { return notice.kind == kind; });
    }

    sim::Sectors served;  // as they were before any read
    SimulatedLink link;
    MemoryStore store;
    acquire::Opening opening;
    acquire::Target target{.may_be_optical = false};
    acquire::Observer observer;
    acquire::Journal journal;
    Evidence evidence;
};

inline sim::DriveSpec seagate_with_every_log() {
    return {.model = "ST2000SIMULATED",
            .hidden_by_hpa = 2048,
            .hidden_by_dco = 1024,
            .logs = {.streams = true, .farm = true}};
}

// Errors on every page of the error logs, and something in each log that reading clears.
inline sim::SimulatedDrive worn_drive(sim::DriveSpec spec = seagate_with_every_log()) {
    sim::SimulatedDrive drive(std::move(spec));
    drive.run_for(PowerOnHours(500)).self_test();
    for (std::uint64_t error = 0; error < 17; ++error) {
        drive.fail_read(Lba{9000 + 64 * error}).run_for(PowerOnHours(1));
    }
    if (drive.spec().logs.streams) {
        drive.fail_stream(sim::Stream::read, Lba{700}).fail_stream(sim::Stream::write, Lba{800});
    }
    return drive.leave_ncq_error(Lba{12345}).mark_pending(Lba{9000});
}

inline sim::SimulatedNvmeDrive worn_nvme_drive(sim::NvmeSpec spec = {}, int snapshots = 3) {
    sim::SimulatedNvmeDrive drive(std::move(spec));
    drive.run_until(PowerOnHours(900)).write(1 << 30).fail_read(Lba{77}).self_test();
    for (int count = 0; count < snapshots; ++count) {
        drive.snapshot_health();
    }
    return drive.format(sim::FormatErase::crypto);
}

}  // namespace dw::test
