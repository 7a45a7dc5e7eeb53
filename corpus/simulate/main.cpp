// diskwitness-simulate: writes the sectors of simulated drives.

#include <fmt/core.h>
#include <getopt.h>

#include <array>
#include <cstdio>
#include <exception>
#include <filesystem>

#include "analyzer/io/output.hpp"
#include "analyzer/io/read.hpp"
#include "corpus/scenario/random_history.hpp"
#include "corpus/scenario/scenario.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"

namespace dw::sim {
namespace {

constexpr std::string_view usage =
    R"(Writes the sectors that a simulated ATA or NVMe drive would hold.

Usage: diskwitness-simulate SCENARIO -o DIR
       diskwitness-simulate --random N [--seed S] -o DIR

A scenario becomes the sector folder DIR/sectors, with DIR/truth.json beside it.

  -o, --output DIR   where to write
      --random N     make N random drives, each a sector folder DIR/drive-SEED
      --seed S       the first drive's seed; the others follow it (default 1)
      --force        replace earlier output

Example:
  diskwitness-simulate corpus/scenarios/hours-wrap.scenario -o wrapped
)";

struct Request {
    std::filesystem::path scenario;
    std::filesystem::path output;
    std::uint64_t drives = 0;
    std::uint64_t seed = 1;
    WriteOptions writing{.durable = false};
    bool help = false;
};

std::uint64_t number_of(std::string_view option, std::string_view text) {
    if (const auto number = parse_unsigned(text)) {
        return *number;
    }
    throw Failure(FailureKind::usage, fmt::format("--{} takes a whole number.", option));
}

Request read_request(int count, char** words) {
    static constexpr std::array<option, 6> options{{
        {"output", required_argument, nullptr, 'o'},
        {"random", required_argument, nullptr, 'r'},
        {"seed", required_argument, nullptr, 's'},
        {"force", no_argument, nullptr, 'f'},
        {"help", no_argument, nullptr, 'h'},
        {},
    }};
    Request request;
    for (int key = 0; (key = getopt_long(count, words, "o:h", options.data(), nullptr)) != -1;) {
        switch (key) {
            case 'o': request.output = optarg; break;
            case 'r': request.drives = number_of("random", optarg); break;
            case 's': request.seed = number_of("seed", optarg); break;
            case 'f': request.writing.force = true; break;
            case 'h': return {.help = true};
            default: throw Failure(FailureKind::usage, "see diskwitness-simulate --help.");
        }
    }
    if (request.output.empty() || count - optind != (request.drives == 0 ? 1 : 0)) {
        throw Failure(FailureKind::usage, "give -o DIR, and either one scenario or --random N.");
    }
    if (request.drives == 0) {
        request.scenario = words[optind];
    }
    return request;
}

void write_sectors(const std::filesystem::path& folder, const Sectors& sectors,
                   const WriteOptions& options) {
    std::vector<OutputFile> files;
    for (const auto& [id, bytes] : sectors) {
        files.push_back({file_name(id), std::string(as_text(bytes))});
    }
    write_folder(folder, files, options);
}

void write_scenario(const Request& request) {
    const History history =
        play_scenario(read_text_file(request.scenario), request.scenario.string());
    check_output_file(request.output / "truth.json", request.writing);
    for (const History::Reading& reading : history.readings) {
        write_sectors(request.output / reading.name, reading.snapshot.sectors, request.writing);
    }
    write_file(request.output / "truth.json", truth_json(history), request.writing);
}

void write_random_drives(const Request& request) {
    for (std::uint64_t i = 0; i < request.drives; ++i) {
        write_sectors(request.output / fmt::format("drive-{:07}", request.seed + i),
                      random_history(request.seed + i).readings.back().snapshot.sectors,
                      request.writing);
    }
}

int give_up(const std::exception& error, FailureKind kind) {
    std::fprintf(stderr, "diskwitness-simulate: %s\n", error.what());
    return static_cast<int>(kind);
}

}  // namespace
}  // namespace dw::sim

int main(int count, char** words) {
    using namespace dw::sim;
    try {
        const Request request = read_request(count, words);
        if (request.help) {
            fmt::print("{}", usage);
        } else if (request.drives > 0) {
            write_random_drives(request);
        } else {
            write_scenario(request);
        }
        return 0;
    } catch (const dw::Failure& failure) {
        return give_up(failure, failure.kind());
    } catch (const std::exception& error) {
        return give_up(error, dw::FailureKind::io);
    }
}
