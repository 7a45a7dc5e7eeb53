#include "analyzer/cli/shared_options.hpp"

namespace dw::cli {

Options case_options() {
    return {
        {.name = "case", .value = "TEXT", .help = "the case number", .configurable = true},
        {.name = "item", .value = "TEXT", .help = "the exhibit's number", .configurable = true},
        {.name = "examiner", .value = "NAME", .help = "who does the work", .configurable = true},
        {.name = "notes", .value = "TEXT", .help = "the examiner's notes", .configurable = true},
    };
}

CaseDetails case_details(const Arguments& arguments) {
    return {
        .case_number = arguments.text("case"),
        .item = arguments.text("item"),
        .examiner = arguments.text("examiner"),
        .notes = arguments.text("notes"),
    };
}

Options output_options(std::string_view value, std::string_view help, Need need) {
    return {
        {.name = "output",
         .letter = 'o',
         .value = value,
         .help = help,
         .required = need == Need::required},
        {.name = "force", .help = "replace earlier output of that name"},
    };
}

WriteOptions write_options(const Arguments& arguments) {
    return {.force = arguments.flag("force"), .inputs = arguments.paths_but({"output", "request"})};
}

}  // namespace dw::cli
