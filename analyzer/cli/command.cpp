#include "analyzer/cli/command.hpp"

#include "formats/base/text.hpp"

namespace dw::cli {

Options joined(std::initializer_list<Options> groups) {
    Options options;
    for (const Options& group : groups) {
        options.insert(options.end(), group.begin(), group.end());
    }
    return options;
}

bool names_folder(const Option& option) {
    return option.value == "DIR" || option.value == "FOLDER";
}

bool names_path(const Option& option) {
    return names_folder(option) || option.value == "FILE" || option.value == "INPUT" ||
           contains(option.value, ".");
}

Options common_options() {
    return {
        {.name = "config",
         .value = "FILE",
         .help = "take settings from this file, over those in ~/.config/diskwitness/config"},
        {.name = "quiet", .letter = 'q', .help = "print only results, warnings and errors"},
        {.name = "verbose", .letter = 'v', .help = "say more about what is being done"},
        {.name = "help", .letter = 'h', .help = "show this help"},
    };
}

Options all_options(const Command& command) {
    return joined({command.options, common_options()});
}

}  // namespace dw::cli
