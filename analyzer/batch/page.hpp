#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "analyzer/batch/progress.hpp"
#include "analyzer/batch/row.hpp"
#include "analyzer/io/streamed_file.hpp"

namespace dw::batch {

struct PageSummary {
    Tally tally;
    std::uint64_t rows = 0;
    std::map<Triage, std::uint64_t> triage;
    std::uint64_t repeated_serials = 0;
};

[[nodiscard]] std::string html_row(const Row& row, const Plan& plan);

// index.html. The first rows are an ordinary table. The rest wait as inert text, from which the
// page's script takes a screenful at a time, since no browser lays out 100,000 rows quickly.
class IndexPage {
public:
    IndexPage(const std::filesystem::path& path, const Plan& plan, const PageSummary& summary);
    void add(std::string_view html_row);
    void finish();

private:
    StreamedFile file_;
    std::uint64_t rows_ = 0;
};

}  // namespace dw::batch
