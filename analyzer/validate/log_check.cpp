#include "analyzer/validate/log_check.hpp"

#include <algorithm>

namespace dw {

Finding& LogCheck::remark(std::string_view code, std::string text, std::uint32_t offset) {
    const Origin origin =
        record.basis == Basis::bytes ? Origin{.offset = offset} : Origin{.line = record.line};
    findings_.push_back({
        .code = code,
        .text = std::move(text),
        .acquisition = acquisition_,
        .log = record.id,
        .page = static_cast<std::uint32_t>(offset / page_size),
        .sources = {{acquisition_, record.id, origin}},
    });
    return findings_.back();
}

Finding& LogCheck::fault(std::string_view code, std::string text, std::uint32_t offset) {
    summary.status = LogStatus::faulty;
    return remark(code, std::move(text), offset);
}

bool LogCheck::reported(std::string_view code) const {
    return std::any_of(findings_.begin(), findings_.end(), [&](const Finding& finding) {
        return finding.code == code && finding.log == record.id;
    });
}

}  // namespace dw
