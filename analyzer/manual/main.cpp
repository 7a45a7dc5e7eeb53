#include <cstdio>
#include <exception>

#include "analyzer/cli/commands.hpp"
#include "analyzer/io/output.hpp"
#include "analyzer/manual/manual.hpp"

int main(int count, char** words) {
    if (count != 2) {
        std::fputs("Usage: diskwitness-manual FOLDER\n", stderr);
        return 2;
    }
    try {
        const std::filesystem::path folder = words[1];
        const auto& table = dw::cli::commands();
        dw::write_file(folder / "diskwitness.1", man_page(table), {.force = true});
        dw::write_file(folder / "diskwitness", bash_completion(table), {.force = true});
        dw::write_file(folder / "_diskwitness", zsh_completion(table), {.force = true});
        dw::write_file(folder / "findings.md", dw::cli::findings_page(), {.force = true});
    } catch (const std::exception& error) {
        std::fprintf(stderr, "diskwitness-manual: %s\n", error.what());
        return 4;
    }
}
