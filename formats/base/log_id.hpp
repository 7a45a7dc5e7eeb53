#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace dw {

// A log, named by the command that reads it, or one of the sectors that have no log address.
struct LogId {
    enum class Space : std::uint8_t {
        identify,
        smart_data,
        smart_thresholds,
        dco_identify,
        smart,
        gpl,
        nvme_identify,
        nvme_namespace,
        nvme,
    };
    Space space = Space::identify;
    std::uint8_t address = 0;

    static constexpr LogId identify() { return {Space::identify}; }
    static constexpr LogId smart_data() { return {Space::smart_data}; }
    static constexpr LogId smart_thresholds() { return {Space::smart_thresholds}; }
    static constexpr LogId dco_identify() { return {Space::dco_identify}; }
    static constexpr LogId smart(std::uint8_t log) { return {Space::smart, log}; }
    static constexpr LogId gpl(std::uint8_t log) { return {Space::gpl, log}; }
    static constexpr LogId nvme_identify() { return {Space::nvme_identify}; }
    static constexpr LogId nvme_namespace() { return {Space::nvme_namespace}; }
    static constexpr LogId nvme(std::uint8_t log) { return {Space::nvme, log}; }

    [[nodiscard]] constexpr bool has_ata_address() const {
        return space == Space::smart || space == Space::gpl;
    }
    // The ATA log at this address, whichever command read it.
    [[nodiscard]] constexpr bool is_ata_log(std::uint8_t log) const {
        return has_ata_address() && address == log;
    }
    [[nodiscard]] constexpr bool is_ata_error_log() const {
        return is_ata_log(0x01) || is_ata_log(0x02) || is_ata_log(0x03);
    }
    [[nodiscard]] constexpr bool is_nvme() const { return space >= Space::nvme_identify; }

    friend auto operator<=>(LogId, LogId) = default;
};

[[nodiscard]] std::string to_string(LogId id);  // "gpl:03", "identify"
[[nodiscard]] std::optional<LogId> parse_log_id(std::string_view text);

[[nodiscard]] std::string file_name(LogId id);  // in a sector folder: "gpl-03.bin"
[[nodiscard]] std::optional<LogId> log_of_file_name(std::string_view name);

[[nodiscard]] std::string_view title(LogId id);  // "extended comprehensive error log"

}  // namespace dw
