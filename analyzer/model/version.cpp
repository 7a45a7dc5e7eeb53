#include "analyzer/model/version.hpp"

namespace dw {

std::string_view version() {
    return DISKWITNESS_VERSION;
}

}  // namespace dw
