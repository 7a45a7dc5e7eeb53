#pragma once

#include <functional>
#include <vector>

#include "analyzer/batch/folder.hpp"
#include "analyzer/batch/ledger.hpp"
#include "analyzer/signing/signer.hpp"

namespace dw::batch {

// Finishes a batch: index.jsonl, index.csv, index.html, and last, once `sync_reports` has returned,
// the signed manifest. An index that would come out the same is left alone, with any signatures
// added since.
void write_index(const BatchFolder& folder, const Plan& plan, const std::vector<Place>& entries,
                 const Signer* signer, unsigned jobs, const std::function<void()>& sync_reports);

}  // namespace dw::batch
