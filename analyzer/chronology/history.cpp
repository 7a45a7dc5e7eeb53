#include "analyzer/chronology/history.hpp"

namespace dw {

std::uint64_t content_key(std::initializer_list<std::uint64_t> fields) {
    // Each step is the finalizer of SplitMix64.
    std::uint64_t key = 0;
    for (const std::uint64_t field : fields) {
        key = (key ^ field) + 0x9e37'79b9'7f4a'7c15;
        key = (key ^ key >> 30) * 0xbf58'476d'1ce4'e5b9;
        key = (key ^ key >> 27) * 0x94d0'49bb'1331'11eb;
        key ^= key >> 31;
    }
    return key;
}

}  // namespace dw
