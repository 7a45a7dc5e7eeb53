#include <doctest/doctest.h>

#include <algorithm>

#include "analyzer/validate/validate.hpp"
#include "corpus/exhibit/exhibit.hpp"
#include "corpus/simulator/nvme/drive.hpp"

namespace dw::test {
namespace {

struct NvmeVerdict {
    LogStatus status{};
    std::vector<std::string_view> codes;
    std::optional<std::uint64_t> error_count;

    [[nodiscard]] bool has(std::string_view code) const {
        return std::find(codes.begin(), codes.end(), code) != codes.end();
    }
};

NvmeVerdict nvme_verdict(const sim::Sectors& sectors, LogId id) {
    Evidence evidence = sim::evidence_of(sectors);
    correct(evidence);
    const Validation validation = validate(evidence);
    NvmeVerdict verdict;
    for (const LogSummary& log : validation.logs) {
        if (log.id == id) {
            verdict = {.status = log.status, .error_count = log.error_count};
        }
    }
    for (const Finding& finding : validation.findings) {
        if (finding.log == id) {
            verdict.codes.push_back(finding.code);
        }
    }
    return verdict;
}

sim::SimulatedNvmeDrive eventful_nvme() {
    return sim::SimulatedNvmeDrive{}
        .set_clock()
        .refuse_admin_command()
        .fail_read(Lba{5})
        .self_test()
        .format(sim::FormatErase::none)
        .power_cycle()
        .sanitize(sim::SanitizeAction::overwrite);
}

NvmeVerdict nvme_verdict_with(LogId id, std::size_t offset, std::size_t width,
                              std::uint64_t value) {
    sim::Sectors sectors = eventful_nvme().sectors();
    sim::FieldWriter(sectors.at(id)).put(offset, width, value);
    return nvme_verdict(sectors, id);
}

}  // namespace

TEST_CASE("a sound NVMe drive has valid logs and no findings") {
    Evidence evidence = sim::evidence_of(eventful_nvme().sectors());
    correct(evidence);
    const Validation validation = validate(evidence);
    CHECK(validation.findings.empty());
    CHECK(validation.logs.size() == 8);
    for (const LogSummary& log : validation.logs) {
        CHECK(log.status == LogStatus::valid);
        CHECK(log.checksum == LogSummary::Checksum::none);
    }
}

TEST_CASE("every false length in the persistent event log makes it faulty") {
    const sim::Snapshot snapshot = eventful_nvme().snapshot();
    const Bytes& log = snapshot.sectors.at(nvme::event_log_id);
    std::vector<std::pair<std::size_t, std::size_t>> lengths{{4, 4}, {8, 8}};
    for (const sim::Placement& event : snapshot.placements) {
        if (event.log == nvme::event_log_id) {
            lengths.insert(lengths.end(), {{event.offset + 2, 1}, {event.offset + 22, 2}});
        }
    }
    REQUIRE(lengths.size() == 2 + 2 * 7);
    for (const auto& length : lengths) {
        const std::uint64_t right = ByteView(log).integer(length.first, length.second);
        for (const std::uint64_t wrong :
             {std::uint64_t{0}, right - 5, right + 5, right + 100, ~0UL}) {
            INFO("byte ", length.first, " set to ", wrong);
            const NvmeVerdict verdict =
                nvme_verdict_with(nvme::event_log_id, length.first, length.second, wrong);
            CHECK(verdict.status == LogStatus::faulty);
            CHECK(!verdict.codes.empty());
        }
    }
    CHECK(nvme_verdict_with(nvme::event_log_id, 512 + 20, 2, 9).has("length-false"));
}

TEST_CASE("an NVMe log that is cut off anywhere is reported") {
    const sim::Sectors whole = eventful_nvme().sectors();
    for (const auto& log : whole) {
        for (std::size_t size = 1; size < log.second.size(); size += log.second.size() / 40 * 2) {
            sim::Sectors sectors = whole;
            sectors.at(log.first).resize(size);
            INFO(to_string(log.first), " cut to ", size);
            CHECK(nvme_verdict(sectors, log.first).has("log-truncated"));
        }
    }
}

TEST_CASE("impossible values in NVMe logs are reported") {
    CHECK(nvme_verdict_with(nvme::health_log_id, 3, 1, 101).has("value-out-of-range"));
    CHECK(nvme_verdict_with(nvme::health_log_id, 1, 2, 9000).has("value-out-of-range"));
    CHECK(nvme_verdict_with(nvme::health_log_id, 128, 8, 1'000'000).has("value-out-of-range"));
    CHECK(nvme_verdict_with(nvme::health_log_id, 48 + 15, 1, 1).has("value-out-of-range"));
    CHECK(nvme_verdict_with(nvme::firmware_log_id, 0, 1, 5).has("value-out-of-range"));
    CHECK(nvme_verdict_with(nvme::sanitize_log_id, 2, 2, 7).has("value-out-of-range"));
    CHECK(nvme_verdict_with(nvme::event_log_id, 0, 1, 0).has("value-out-of-range"));
    CHECK(nvme_verdict_with(nvme::event_log_id, 56, 1, 'Z').has("serial-mismatch"));
    CHECK(nvme_verdict_with(nvme::error_log_id, 0, 8, 1).has("order-unknown"));
    CHECK(nvme_verdict_with(nvme::error_log_id, 0, 8, 9).has("count-mismatch"));
}

TEST_CASE("an NVMe log that is missing is unsupported only on the drive's word") {
    sim::Sectors sectors = sim::SimulatedNvmeDrive({.event_log = false}).sectors();
    sectors.erase(nvme::self_test_log_id);
    CHECK(nvme_verdict(sectors, nvme::event_log_id).status == LogStatus::unsupported);
    CHECK(nvme_verdict(sectors, nvme::self_test_log_id).status == LogStatus::not_attempted);
    sectors.erase(LogId::nvme_identify());
    CHECK(nvme_verdict(sectors, nvme::event_log_id).status == LogStatus::not_attempted);
}

TEST_CASE("an empty NVMe error log counts no errors only with the health log beside it") {
    sim::Sectors sectors = sim::SimulatedNvmeDrive{}.sectors();
    CHECK(nvme_verdict(sectors, nvme::error_log_id).error_count == 0U);
    CHECK(!nvme_verdict(sectors, nvme::health_log_id).error_count);
    sectors.erase(nvme::health_log_id);
    CHECK(!nvme_verdict(sectors, nvme::error_log_id).error_count);
}

}  // namespace dw::test
