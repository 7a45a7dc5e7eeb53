#include "analyzer/cli/amend_options.hpp"

#include <fmt/core.h>

#include "analyzer/cli/console.hpp"
#include "analyzer/cli/shared_options.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {

Options amend_options() {
    return output_options("COPY.zip", "for a container: the copy to write", Need::optional);
}

void check_amend_output(const SealedItem& item, const Arguments& arguments) {
    const std::optional<std::string> copy = arguments.value("output");
    if (item.is_folder() && copy) {
        throw arguments.wrong("output", "is for containers; a folder takes the new file itself");
    }
    if (!item.is_folder() && !copy) {
        throw arguments.wrong("output",
                              "a container is never rewritten, so name "
                              "the copy that is to hold the addition");
    }
    if (copy) {
        check_output_file(*copy, write_options(arguments));
    }
}

void add_to(SealedItem& item, const OutputFile& file, const Arguments& arguments) {
    const std::string place = arguments.value("output").value_or(arguments.operands().front());
    item.add(file, place, write_options(arguments));
    print(fmt::format("{} now holds {}. Its identity is still {}.\n", printable(place), file.name,
                      item.verification().digest));
}

}  // namespace dw::cli
