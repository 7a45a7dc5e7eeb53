#include "analyzer/batch/batch.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <atomic>
#include <map>
#include <thread>

#include "analyzer/batch/verify.hpp"
#include "analyzer/signing/identity.hpp"
#include "corpus/scenario/random_history.hpp"
#include "formats/base/text.hpp"
#include "tests/support/failure_of.hpp"
#include "tests/support/temp_folder.hpp"

namespace dw::batch {
namespace {

// Simulated drives and one file that is none, with room for several outputs beside them.
struct Archive {
    static constexpr std::uint64_t drives = 12;

    Archive() {
        for (std::uint64_t seed = 1; seed <= drives; ++seed) {
            const sim::History history = sim::random_history(seed);
            for (const auto& [id, bytes] : history.readings.back().snapshot.sectors) {
                folder.write(fmt::format("in/{}/{}", seed, file_name(id)), as_text(bytes));
            }
        }
        folder.write("in/notes.txt", "not a dump\n");
    }

    Tally run_into(std::string_view output, const Settings& with) const {
        return run({folder / "in"}, folder / output, with);
    }

    // Signatures are left out, since ECDSA never gives the same one twice.
    [[nodiscard]] std::map<std::string, std::string> content_of(const std::string& output) const {
        std::map<std::string, std::string> content;
        for (const std::string& name : folder.files()) {
            if (name.starts_with(output + "/") && !name.ends_with(".p7s")) {
                content[name.substr(output.size())] = folder.read(name);
            }
        }
        return content;
    }

    test::TempFolder folder;
    Identity identity = make_identity("Example Lab");
    Signer signer = Signer::from_pem(identity.key, identity.certificate);
    Settings settings{.report = {.formats = {ReportFormat::json, ReportFormat::txt}},
                      .signer = &signer,
                      .jobs = 4};
};

}  // namespace

TEST_CASE_FIXTURE(Archive, "any number of jobs gives the same bytes") {
    const Tally tally = run_into("four", settings);
    CHECK(summary_line(tally) == "13 inputs: 12 drives reported, 1 input refused");
    settings.jobs = 1;
    run_into("one", settings);
    CHECK(content_of("four") == content_of("one"));
    CHECK(verify(folder / "four", {}, 4).problems.empty());
}

TEST_CASE_FIXTURE(Archive, "PDFs drawn on several threads are those drawn on one") {
    settings.report.formats = usual_report_formats();
    settings.signer = nullptr;
    const std::vector paths{folder / "in/1", folder / "in/2", folder / "in/3"};
    CHECK(run(paths, folder / "four", settings).drives == 3);
    settings.jobs = 1;
    CHECK(run(paths, folder / "one", settings).drives == 3);
    CHECK(content_of("four") == content_of("one"));
}

TEST_CASE_FIXTURE(Archive, "three shards at once, merged, equal one run") {
    run_into("whole", settings);
    const auto run_shard = [&](std::uint64_t number) {
        Settings own = settings;
        own.shard = {.number = number, .of = 3};
        run_into("shards", own);
    };
    {
        const std::jthread first{run_shard, 1};
        const std::jthread third{run_shard, 3};
    }
    CHECK(contains(test::failure_of(FailureKind::altered,
                                    [&] { return merge(folder / "shards", &signer, 4); }),
                   "shard 2/3 is missing"));
    run_shard(2);
    CHECK(merge(folder / "shards", &signer, 4).drives == drives);
    CHECK(content_of("shards") == content_of("whole"));
}

TEST_CASE_FIXTURE(Archive, "a stopped batch has no index, and goes on where it stopped") {
    run_into("whole", settings);
    Settings stopping = settings;
    std::atomic<bool> stop = false;
    stopping.on_input = [&](const Tally& tally, const Entry&) { stop = tally.done >= 3; };
    stopping.should_stop = [&] { return stop.load(); };
    const Tally first = run_into("broken", stopping);
    REQUIRE(first.done < first.total);
    CHECK_FALSE(content_of("broken").contains("/manifest-sha256.txt"));
    CHECK(run_into("broken", settings).kept == first.drives);
    CHECK(content_of("broken") == content_of("whole"));
}

TEST_CASE_FIXTURE(Archive, "two runs never share a folder or a shard") {
    SUBCASE("whole") {}
    SUBCASE("one shard") {
        settings.shard = Shard{};
    }
    Settings outer = settings;
    outer.jobs = 1;
    outer.on_input = [&](const Tally&, const Entry&) {
        CHECK(contains(test::failure_of(FailureKind::io, [&] { return run_into("out", settings); }),
                       "in use"));
    };
    CHECK(run_into("out", outer).drives == drives);
}

}  // namespace dw::batch
