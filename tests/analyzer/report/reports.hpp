#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "analyzer/io/output.hpp"
#include "analyzer/pipeline/analyze.hpp"
#include "analyzer/report/folder.hpp"
#include "corpus/exhibit/exhibit.hpp"
#include "formats/base/text.hpp"

namespace dw::test {

inline Analysis analysis_of(const sim::SimulatedDrive& drive, const AnalysisOptions& options = {}) {
    return analyze({sim::evidence_of(drive)}, options);
}

inline std::string file_of(const Analysis& analysis, ReportFormat format,
                           const Signer* signer = nullptr, UtcTime written = {}) {
    const std::vector<OutputFile> files =
        report_files(analysis, {.formats = {format}}, signer, written);
    return std::ranges::find(files, file_name(format), &OutputFile::name)->content;
}

// With each run of white space as one space, so that wrapping hides no sentence.
inline std::string unwrapped(std::string_view text) {
    std::string words;
    for (const char c : text) {
        if (c != ' ' && c != '\n') {
            words += c;
        } else if (!words.ends_with(' ')) {
            words += ' ';
        }
    }
    return words;
}

inline std::string words_of(const Analysis& analysis, const Signer* signer = nullptr) {
    return unwrapped(file_of(analysis, ReportFormat::txt, signer));
}

inline void check_says(const std::string& text, const std::string& part) {
    CHECK_MESSAGE(contains(text, part), "no \"", part, "\" in: ", text);
}

}  // namespace dw::test
