#include "analyzer/acquire/rehearsal.hpp"

#include <initializer_list>
#include <utility>

#include "analyzer/acquire/procedure.hpp"
#include "formats/nvme/records.hpp"

namespace dw::acquire {
namespace {

// Answers with just enough for the procedure to take every step.
class StandIn : public Transport {
public:
    Reply send(const Command& command) override {
        Bytes data(command.range().length);
        const auto set_words = [&](std::initializer_list<std::pair<std::size_t, unsigned>> words) {
            for (const auto& [word, value] : words) {
                data.at(2 * word) = static_cast<std::uint8_t>(value);
                data.at(2 * word + 1) = static_cast<std::uint8_t>(value >> 8);
            }
        };
        const LogId log = command.log().value_or(LogId::smart_data());
        if (log == LogId::identify()) {
            // A Seagate model name, then SMART, HPA, 48-bit commands, DCO and GP logs.
            set_words({{27, 0x5354}, {28, 0x3120}, {82, 0x0401}, {83, 0x4c00}, {84, 0x4020}});
        } else if (log.is_ata_log(0x00)) {
            for (std::size_t address = 0; address <= 0xff; ++address) {
                set_words({{address, address == 0x04 ? 2 : 1}});
            }
        } else if (log == LogId::nvme_identify()) {
            // A model name, then version 1.4, self-tests, offsets and events, and sanitize.
            set_words({{12, 0x564e}, {40, 0x0400}, {41, 1}, {128, 0x10}, {130, 0x1400}, {164, 1}});
        } else if (log == nvme::event_log_id) {
            set_words({{4, 2 * page_size}});
        }
        return {.data = std::move(data)};
    }
};

class NoJournal : public JournalStore {
public:
    void reserve(std::size_t /*bytes*/) override {}
    void append(std::string_view /*line*/) override {}
};

}  // namespace

std::vector<Request> rehearse(Protocol protocol, const Opening& opening) {
    StandIn drive;
    NoJournal nowhere;
    std::vector<Request> requests;
    for (Exchange& exchange : run_procedure(drive, nowhere, opening, {protocol}).exchanges) {
        requests.push_back(std::move(exchange.request));
    }
    return requests;
}

}  // namespace dw::acquire
