// Each kind of dump. All enter by the one importer, as a user's file does, and differ in seeds.

#include <memory>

#include "formats/base/failure.hpp"
#include "formats/dumps/import.hpp"
#include "formats/dumps/kind.hpp"
#include "tests/fuzz/targets/target.hpp"

namespace dw::fuzz {
namespace {

std::vector<Evidence> drives_in(ByteSpan input) {
    SourceFile source{.name = "dump",
                      .content = std::make_shared<const Bytes>(input.begin(), input.end())};
    try {
        return dumps::import_file(source, source.name);
    } catch (const Failure&) {
        source.named_log = LogId::gpl(0x03);  // as the message would advise
        return dumps::import_file(source, source.name);
    }
}

void run_dump(ByteSpan input) {
    for (Evidence& drive : drives_in(input)) {
        analyze_and_report({std::move(drive)});
    }
}

}  // namespace

std::vector<Target> dump_targets() {
    std::vector<Target> targets;
    const auto add = [&](const std::string& kind) {
        targets.push_back({"dump-" + kind, run_dump, [kind] { return files_in("dumps/" + kind); }});
    };
    for (const dumps::Kind& kind : dumps::kinds()) {
        add(std::string(kind.name));
    }
    add("packed");  // compressed, or in another encoding
    return targets;
}

}  // namespace dw::fuzz
