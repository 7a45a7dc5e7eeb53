#include "formats/dumps/kind.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"

namespace dw::dumps {

void add_part(std::vector<Part>& parts, Part part, const Input& input) {
    if (parts.size() == limits::members) {
        throw Failure(FailureKind::unusable,
                      fmt::format("{}, line {}: the file holds more than the limit of {} dumps.",
                                  input.name, part.line, grouped(limits::members)));
    }
    parts.push_back(std::move(part));
}

LogRecord& add_bytes(Part& part, LogId log, const LogBytes& bytes,
                     std::optional<std::uint32_t> line) {
    auto& logs = part.evidence.logs;
    const auto held = std::find_if(logs.begin(), logs.end(), [&](const LogRecord& record) {
        return record.id == log && record.availability == Availability::present;
    });
    if (log.is_nvme()) {
        part.evidence.protocol = Protocol::nvme;
    }
    if (held == logs.end()) {
        return put_log(part.evidence, {.id = log, .bytes = bytes, .line = line});
    }
    held->bytes.add(bytes);
    return *held;
}

}  // namespace dw::dumps
