// What nvme-cli writes with `-o binary`: a log's bytes, with nothing to say which log it is.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"
#include "formats/dumps/kind.hpp"
#include "formats/dumps/log_naming.hpp"
#include "formats/nvme/decode.hpp"
#include "formats/nvme/error_log.hpp"
#include "formats/nvme/event_log.hpp"
#include "formats/nvme/identify.hpp"

namespace dw::dumps {
namespace {

bool is_padded_ascii(ByteView field) {
    const std::string_view text = trim(as_text(field.bytes()));
    return std::all_of(text.begin(), text.end(), [](char c) { return c >= ' ' && c <= '~'; });
}

// Three strings, then a byte for the largest transfer that no text file would hold there.
bool is_nvme_controller(ByteView file) {
    return file.size() == nvme::identify_size && is_padded_ascii(file.sub(4, 20)) &&
           is_padded_ascii(file.sub(24, 40)) && is_padded_ascii(file.sub(64, 8)) &&
           file.u8(24) > ' ' && file.u8(77) < 32 && file.u16(82) < 16 && file.u32(516) != 0;
}

bool is_nvme_event_log(ByteView file) {
    return file.size() >= nvme::event_log_header_size && file.u32(0) == 0x0d && file.u8(16) != 0 &&
           is_padded_ascii(file.sub(56, 60)) && file.u8(76) > ' ';
}

// Reserved bytes in each entry, among them the one where an ATA page has its checksum.
bool could_be_nvme_errors(ByteView file) {
    constexpr std::size_t size = nvme::error_entry_size;
    for (std::size_t at = 0; at + size <= file.size(); at += size) {
        if (!file.sub(at + 42, 21).all_zero() || file.u8(at + 63) > 1) {
            return false;
        }
    }
    return file.size() % size == 0;
}

// A temperature, and the upper half of the hours; the end of the page is reserved.
bool could_be_nvme_health(ByteView file) {
    return file.size() == 512 && file.u16(1) > 200 && file.u16(1) < 400 && file.u64(136) == 0 &&
           file.sub(256, 256).all_zero();
}

bool could_be_nvme_self_tests(ByteView file) {
    return file.size() == nvme::fixed_size(nvme::self_test_log_id);
}

// People name a file after the command that wrote it.
struct CliCommand {
    std::string_view name;
    LogId log;
    bool (*could_be)(ByteView) = nullptr;  // for a name that would also suit an ATA log
};

constexpr auto cli_commands = std::to_array<CliCommand>({
    {"idctrl", LogId::nvme_identify()},
    {"idns", LogId::nvme_namespace()},
    {"errorlog", nvme::error_log_id, could_be_nvme_errors},
    {"smartlog", nvme::health_log_id, could_be_nvme_health},
    {"fwlog", nvme::firmware_log_id},
    {"selftestlog", nvme::self_test_log_id, could_be_nvme_self_tests},
    {"persistentevent", nvme::event_log_id},
    {"sanitizelog", nvme::sanitize_log_id},
});

// Words may be joined in any way, but one as short as "idns" must not run on: "case_id_NSW12".
bool spells(std::string_view file_name, std::string_view command) {
    constexpr std::size_t long_enough = 5;
    const std::string name = lower_case(file_name);
    std::string joined;
    for (std::size_t at = 0; at < name.size(); ++at) {
        joined.append(name[at] == '-' || name[at] == '_' || name[at] == ' ' ? 0 : 1, name[at]);
        const bool runs_on = name[at + 1] >= 'a' && name[at + 1] <= 'z';
        if (joined.ends_with(command) && (command.size() >= long_enough || !runs_on)) {
            return true;
        }
    }
    return false;
}

std::optional<NamedBytes> nvme_log_by_name(std::string_view file_name, ByteView file) {
    for (const CliCommand& command : cli_commands) {
        const bool fits = command.could_be == nullptr
                              ? file.size() >= nvme::fixed_size(command.log).value_or(page_size)
                              : command.could_be(file);
        if (fits && spells(file_name, command.name)) {
            return NamedBytes{command.log,
                              "The dump does not name this log. The file's name does."};
        }
    }
    return std::nullopt;
}

// Nothing for a file that the examiner or a sector folder names: the kind "raw" reads those.
std::optional<NamedBytes> nvme_log_of(const Input& input) {
    const auto exact = log_of_exact_name(input.file_name);
    if (input.named_log || (exact && exact->is_nvme())) {
        return std::nullopt;
    }
    const ByteView file(input.bytes);
    if (const bool controller = is_nvme_controller(file); controller || is_nvme_event_log(file)) {
        return NamedBytes{controller ? LogId::nvme_identify() : nvme::event_log_id,
                          "The dump does not name this log. It is known by its content."};
    }
    // Zeros would pass for an empty NVMe log, whatever ATA log the name gives.
    const auto hinted = log_in_file_name(input.file_name);
    return hinted && !hinted->is_nvme() && file.all_zero()
               ? std::nullopt
               : nvme_log_by_name(input.file_name, file);
}

}  // namespace

std::vector<Part> read_nvme_cli_binary(const Input& input) {
    const auto named = input.bytes.size() > limits::log_size ? std::nullopt : nvme_log_of(input);
    if (!named) {
        return {};
    }
    // nvme-cli 2.3 prints the sanitize log once more as text after its bytes.
    const ByteSpan bytes =
        input.bytes.first(nvme::fixed_size(named->log).value_or(input.bytes.size()));
    Part part;
    LogRecord& log = add_bytes(part, named->log, LogBytes(Bytes(bytes.begin(), bytes.end())));
    log.note = named->note;
    if (bytes.size() < input.bytes.size()) {
        log.note += fmt::format(" The file goes on for {} after the end of the log.",
                                counted(input.bytes.size() - bytes.size(), "byte"));
    }
    return {std::move(part)};
}

}  // namespace dw::dumps
