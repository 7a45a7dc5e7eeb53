#pragma once

#include <string>

#include "analyzer/model/analysis.hpp"
#include "analyzer/report/settings.hpp"
#include "analyzer/signing/signer.hpp"

namespace dw::doc {

// All that a report is made from.
struct Material {
    const Analysis& analysis;
    const ReportSettings& settings;
    const CertificateSummary* signer = nullptr;
    std::string json_hash;  // SHA-256 of report.json
};

}  // namespace dw::doc
