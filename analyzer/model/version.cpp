#include "analyzer/model/version.hpp"

namespace dw {

std::string_view version() {
    return DISKWITNESS_VERSION;
}

std::string_view program_and_version() {
    return "diskwitness " DISKWITNESS_VERSION;
}

}  // namespace dw
