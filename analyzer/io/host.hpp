#pragma once

#include <string>

namespace dw {

struct Host {
    std::string name;
    std::string kernel;  // "Linux 6.1.0 x86_64"
};

[[nodiscard]] Host this_host();

}  // namespace dw
