#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/base/failure.hpp"
#include "formats/evidence/evidence.hpp"

namespace dw::dumps {

// The file is of no kind that we read, as against a dump that cannot be used.
class NotADump : public Failure {
public:
    explicit NotADump(const std::string& message) : Failure(FailureKind::unusable, message) {}
};

// Every drive in a dump of any kind, decoded, in the file's order. `source` needs its name and
// content; `shown_name` is what messages call it. Throws Failure (unusable) where there is none.
[[nodiscard]] std::vector<Evidence> import_file(SourceFile source, std::string_view shown_name);

}  // namespace dw::dumps
