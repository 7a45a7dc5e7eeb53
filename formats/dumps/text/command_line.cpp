#include "formats/dumps/text/command_line.hpp"

#include "formats/dumps/text/scanner.hpp"

namespace dw::dumps {

std::optional<std::vector<std::string_view>> arguments_of(std::string_view line,
                                                          std::string_view tool) {
    Scanner scan(line);
    if (!scan.skip_past(tool)) {
        return std::nullopt;
    }
    scan.take(".exe");
    std::vector<std::string_view> words;
    for (auto word = scan.word(); !word.empty(); word = scan.word()) {
        if (word.find_first_of("|>;&") != std::string_view::npos) {
            break;
        }
        words.push_back(word);
    }
    return words;
}

std::string device_in(std::string_view line) {
    const std::size_t at = line.find("/dev/");
    if (at == std::string_view::npos) {
        return {};
    }
    const std::string_view path = line.substr(at, line.find_first_of(" \t:;|>\"'`)]", at) - at);
    return path == "/dev/null" ? std::string() : std::string(path.substr(0, 128));
}

}  // namespace dw::dumps
