#include "analyzer/selftest/record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <exception>

#include "analyzer/model/version.hpp"
#include "formats/base/json_writer.hpp"
#include "formats/base/text.hpp"
#include "formats/base/utc.hpp"

namespace dw {

void ValidationRecord::run(std::span<const KnownAnswer> answers) {
    for (const KnownAnswer& answer : answers) {
        try {
            results.push_back({answer, answer.observe()});
        } catch (const std::exception& error) {
            results.push_back({answer, fmt::format("stopped: {}", error.what())});
        }
    }
}

std::size_t ValidationRecord::failures() const {
    return results.size() -
           static_cast<std::size_t>(std::ranges::count_if(results, &Result::passed));
}

std::string record_text(const ValidationRecord& record) {
    std::string text = fmt::format(
        "Validation record\n\n"
        "Program     diskwitness {}, commit {}\n"
        "SHA-256     {}\n"
        "System      {}\n"
        "Run at      {}\n",
        version(), record.commit, record.program_sha256, printable(record.system),
        to_readable(record.time));
    if (!record.examiner.empty()) {
        text += fmt::format("Run by      {}\n", printable(record.examiner));
    }
    for (const ValidationRecord::Result& result : record.results) {
        text +=
            fmt::format("\n{}  {}\n      {}\n      expected  {}\n      observed  {}\n",
                        result.passed() ? "pass" : "FAIL", result.answer.name,
                        result.answer.question, result.answer.expected, printable(result.observed));
    }
    const std::string cases = counted(record.results.size(), "case");
    text += record.failures() == 0
                ? fmt::format("\nAll {} passed.\n", cases)
                : fmt::format("\n{} of {} FAILED. Do not rely on this installation.\n",
                              record.failures(), cases);
    return text +
           "The cases use fixed values and simulated drives. They do not test a physical drive,\n"
           "a bridge, a write blocker or the lab's own procedure.\n";
}

std::string record_json(const ValidationRecord& record) {
    JsonWriter json;
    json.begin_object().field("schema", "diskwitness-validation/1");
    json.key("program")
        .begin_object()
        .field("version", version())
        .field("commit", record.commit)
        .field("sha256", record.program_sha256)
        .field("built_with", record.built_with)
        .end_object();
    json.field("system", record.system)
        .field("run_at", record.time)
        .field("examiner", record.examiner.empty() ? std::nullopt : std::optional(record.examiner))
        .field("passed", record.failures() == 0);
    json.key("cases").begin_array();
    for (const ValidationRecord::Result& result : record.results) {
        json.begin_object()
            .field("name", result.answer.name)
            .field("question", result.answer.question)
            .field("expected", result.answer.expected)
            .field("observed", result.observed)
            .field("passed", result.passed())
            .end_object();
    }
    return json.end_array().end_object().finish();
}

}  // namespace dw
