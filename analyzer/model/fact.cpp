#include "analyzer/model/fact.hpp"

#include <algorithm>

namespace dw {

const Fact* find_fact(const std::vector<Fact>& facts, std::string_view key) {
    const auto found =
        std::find_if(facts.begin(), facts.end(), [=](const Fact& fact) { return fact.key == key; });
    return found == facts.end() ? nullptr : &*found;
}

std::string fact_text(const std::vector<Fact>& facts, std::string_view key) {
    const Fact* fact = find_fact(facts, key);
    if (fact == nullptr) {
        return {};
    }
    const auto* text = std::get_if<std::string>(&fact->value);
    return text != nullptr ? *text : to_string(fact->value);
}

}  // namespace dw
