#include "analyzer/report/summary.hpp"

#include <algorithm>
#include <numeric>

#include "analyzer/report/render/text.hpp"
#include "analyzer/report/sections/sections.hpp"
#include "analyzer/report/sections/timeline.hpp"
#include "analyzer/report/wording.hpp"

namespace dw {

std::string terminal_summary(const Analysis& analysis) {
    constexpr std::size_t most_newest = 5;
    doc::TextPage page;
    page.wrapped(0, doc::drive_name(analysis.drive));
    for (const doc::Answer& answer : doc::plain_answers(analysis, doc::Reader::at_terminal)) {
        doc::write_answer(page, answer);
    }
    const std::size_t total = analysis.chronology.events.size();
    if (total > 0) {
        std::vector<std::uint32_t> newest(std::min(total, most_newest));
        std::iota(newest.begin(), newest.end(), static_cast<std::uint32_t>(total - newest.size()));
        page.skip();
        page.line(total > most_newest ? "The last events" : "Events");
        page.table(doc::timeline_table(analysis, newest));
        page.skip();
        page.wrapped(doc::TextPage::margin, doc::timeline_key(analysis, newest).text);
    }
    return page.finish();
}

}  // namespace dw
