#include "analyzer/cli/batch_options.hpp"

#include <fmt/core.h>

#include "analyzer/batch/folder.hpp"
#include "analyzer/cli/console.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {

Option jobs_option() {
    return {.name = "jobs",
            .letter = 'j',
            .value = "N",
            .help = "work on N inputs at once (default: one for each core)",
            .configurable = true};
}

unsigned jobs_from(const Arguments& arguments) {
    constexpr unsigned most_jobs = 1024;
    return static_cast<unsigned>(arguments.number("jobs", 1, most_jobs).value_or(0));
}

Exit conclude_batch(const batch::Tally& tally, const std::filesystem::path& output) {
    print(fmt::format("{}.\nIndex: {}\n", summary_line(tally),
                      printable((output / batch::page_file).native())));
    return tally.refused == 0 ? Exit::done : Exit::failed;
}

}  // namespace dw::cli
