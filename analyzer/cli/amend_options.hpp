#pragma once

// What `sign` and `timestamp` share: both add one file to something sealed.

#include "analyzer/cli/command.hpp"
#include "analyzer/signing/sealed_item.hpp"

namespace dw::cli {

[[nodiscard]] Options amend_options();

// Throws now what add_to would throw for -o, before anyone is asked for a PIN.
void check_amend_output(const SealedItem& item, const Arguments& arguments);

// Adds the file, and says where it went.
void add_to(SealedItem& item, const OutputFile& file, const Arguments& arguments);

}  // namespace dw::cli
