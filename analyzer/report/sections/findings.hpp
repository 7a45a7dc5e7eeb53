#pragma once

#include <string>
#include <vector>

#include "analyzer/model/analysis.hpp"
#include "analyzer/report/document.hpp"

namespace dw::doc {

// A report states each rule once, however often it was met.
struct FindingGroup {
    std::size_t number = 0;  // from 1, the weightiest first
    const FindingRule* rule = nullptr;
    std::vector<const Finding*> findings;
};

[[nodiscard]] std::vector<FindingGroup> group_findings(const Analysis& analysis);
[[nodiscard]] std::string id_of(const FindingGroup& group);

[[nodiscard]] Answer what_stands_out(const Analysis& analysis);
[[nodiscard]] Answer every_finding(const Analysis& analysis);

}  // namespace dw::doc
