#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "corpus/scenario/history.hpp"
#include "formats/evidence/evidence.hpp"

namespace dw::fuzz {

struct Target {
    std::string name;
    // May refuse the input with a Failure. Any other exception is a find.
    std::function<void(ByteSpan)> run;
    std::function<std::vector<Bytes>()> seeds;  // none of which is refused
};

[[nodiscard]] std::vector<Target> log_targets();
[[nodiscard]] std::vector<Target> dump_targets();
[[nodiscard]] std::vector<Target> stored_format_targets();
[[nodiscard]] std::vector<Target> lab_file_targets();
[[nodiscard]] std::vector<Target> all_targets();

// Runs the target, which may refuse the input.
void feed(const Target& target, ByteSpan input);

// The inputs that once broke this target, from finds/NAME.
[[nodiscard]] std::vector<Bytes> finds_of(const Target& target);

// What the targets share.
enum class Rendering : bool { brief, every_text_format };
void analyze_and_report(std::vector<Evidence> acquisitions, Rendering rendering = Rendering::brief);
void expect_harmless_text(std::string_view text);
[[nodiscard]] std::vector<Bytes> files_in(const std::filesystem::path& folder_of_tests_fuzz);
[[nodiscard]] sim::History scenario_named(std::string_view name);

}  // namespace dw::fuzz
