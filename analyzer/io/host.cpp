#include "analyzer/io/host.hpp"

#include <fmt/core.h>
#include <sys/utsname.h>

namespace dw {

Host this_host() {
    utsname names{};
    ::uname(&names);
    return {names.nodename, fmt::format("{} {} {}", names.sysname, names.release, names.machine)};
}

}  // namespace dw
