#include "formats/container/payload.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
#include "formats/container/inventory.hpp"

namespace dw {
namespace {

constexpr std::string_view inventory_path = "data/acquisition.json";

// A dying drive can leave thousands of holes. Past this many extents, the rest share a file, so
// that the container stays within the limit on members.
constexpr std::size_t extents_with_own_file = 16;

bool is_windows_device(std::string_view name) {
    const std::string stem = lower_case(name.substr(0, name.find('.')));
    const bool port = stem.size() == 4 && (stem.starts_with("com") || stem.starts_with("lpt")) &&
                      parse_unsigned(stem.substr(3));
    return port || stem == "con" || stem == "prn" || stem == "aux" || stem == "nul";
}

// Safe in a shell, in a manifest and on any file system. acquisition.json keeps the true name.
std::string portable_name(std::string_view original) {
    constexpr std::size_t longest = 100;
    std::string name(original.substr(original.size() - std::min(original.size(), longest)));
    std::replace_if(
        name.begin(), name.end(),
        [](unsigned char c) { return c > 0x7f || (std::isalnum(c) == 0 && c != '.' && c != '-'); },
        '_');
    if (name.empty() || name.front() == '.' || name.front() == '-' || is_windows_device(name)) {
        name.insert(0, "_");
    }
    if (name.back() == '.') {
        name.back() = '_';
    }
    return name;
}

class PayloadWriter {
public:
    StoredSource store(const SourceFile& source) {
        StoredSource stored{.record = source};
        if (source.content) {
            const std::string wanted = portable_name(source.name);
            std::string name = wanted;
            for (int copy = 2; !taken_.insert(lower_case(name)).second; ++copy) {
                name = fmt::format("{}-{}", copy, wanted);
            }
            stored.file = "data/source/" + name;
            stored.record.sha256 = sha256_hex(*source.content);
            files_.emplace(*stored.file, *source.content);
        }
        return stored;
    }

    StoredLog store(const LogRecord& log) {
        StoredLog stored{.record = log};
        const std::string name = file_name(log.id);
        const std::string stem = "data/extents/" + name.substr(0, name.rfind('.'));
        stored.extents = store(log.bytes, "data/logs/" + name, stem);
        for (const LogBytes& other : log.other_reads) {
            const std::string read = fmt::format("{}.read-{}", stem, stored.other_reads.size() + 2);
            stored.other_reads.push_back(store(other, read + ".bin", read));
        }
        return stored;
    }

    Members finish(const Inventory& inventory) {
        files_.emplace(inventory_path, to_bytes(write_inventory(inventory)));
        return std::move(files_);
    }

private:
    std::vector<StoredExtent> store(const LogBytes& bytes, const std::string& start_file,
                                    const std::string& stem) {
        std::vector<StoredExtent> stored;
        for (const LogBytes::Extent& extent : bytes.extents()) {
            std::string file = start_file;
            if (stored.size() >= extents_with_own_file) {
                file = stem + ".rest.bin";
            } else if (extent.offset > 0) {
                file = fmt::format("{}.at-{}.bin", stem, extent.offset);
            }
            Bytes& content = files_[file];
            content.insert(content.end(), extent.bytes.begin(), extent.bytes.end());
            stored.push_back({.file = file, .offset = extent.offset, .size = extent.bytes.size()});
        }
        return stored;
    }

    Members files_;
    std::set<std::string> taken_;  // in lower case, for file systems that ignore case
};

// Every byte of the payload is used exactly once, so a small container cannot describe large
// evidence, and none can carry bytes that no report mentions.
class PayloadReader {
public:
    PayloadReader(Members bag, std::string_view name)
        : files_(std::move(bag)), name_(fmt::format("{}: {}", printable(name), inventory_path)) {
        std::erase_if(files_, [](const auto& file) { return !file.first.starts_with("data/"); });
    }

    Evidence read() {
        if (!files_.contains(inventory_path)) {
            refuse("is missing, so this is a BagIt bag that diskwitness did not make");
        }
        Inventory inventory = read_inventory(as_text(take(inventory_path)), name_);
        Evidence evidence{.protocol = inventory.protocol,
                          .acquisition = std::move(inventory.acquisition),
                          .notices = std::move(inventory.notices)};
        evidence.ata.smart_healthy = inventory.smart_healthy;
        evidence.ata.native_max = inventory.native_max;
        for (StoredSource& source : inventory.sources) {
            evidence.sources.push_back(restore(std::move(source)));
        }
        for (StoredLog& log : inventory.logs) {
            check_source(log.record.source, evidence);
            if (find_log(evidence, log.record.id) != nullptr) {
                refuse(fmt::format("lists the log {} twice", to_string(log.record.id)));
            }
            put_log(evidence, restore(std::move(log)));
        }
        for (const Notice& notice : evidence.notices) {
            check_source(notice.source, evidence);
        }
        for (const auto& [path, content] : files_) {
            if (!used_.contains(path) || used_.at(path) != content.size()) {
                refuse(fmt::format("does not account for all of {}", printable(path)));
            }
        }
        return evidence;
    }

private:
    [[noreturn]] void refuse(std::string_view cause) const {
        throw Failure(FailureKind::unusable, fmt::format("{} {}.", name_, cause));
    }

    void check_source(std::optional<std::uint32_t> source, const Evidence& evidence) const {
        if (source && *source >= evidence.sources.size()) {
            refuse(fmt::format("refers to source {}, which it does not list", *source));
        }
    }

    Bytes take(std::string_view path) {
        const auto file = files_.find(path);
        if (file == files_.end() || used_.contains(file->first)) {
            refuse(fmt::format("names {}, which is missing or is named twice", printable(path)));
        }
        return std::move(files_.extract(file).mapped());
    }

    SourceFile restore(StoredSource source) {
        if (source.file) {
            source.record.content = std::make_shared<const Bytes>(take(*source.file));
            if (sha256_hex(*source.record.content) != source.record.sha256) {
                refuse(fmt::format("gives the wrong hash for {}", printable(*source.file)));
            }
        }
        return std::move(source.record);
    }

    LogRecord restore(StoredLog log) {
        log.record.bytes = restore(log.extents);
        for (const std::vector<StoredExtent>& other : log.other_reads) {
            log.record.other_reads.push_back(restore(other));
        }
        return std::move(log.record);
    }

    LogBytes restore(const std::vector<StoredExtent>& extents) {
        LogBytes bytes;
        for (const StoredExtent& extent : extents) {
            const auto file = files_.find(extent.file);
            std::size_t& used = used_[extent.file];
            if (file == files_.end() || extent.size > file->second.size() - used) {
                refuse(fmt::format("names bytes that {} does not hold", printable(extent.file)));
            }
            if (extent.offset < bytes.end() || extent.offset > limits::file_size) {
                refuse(fmt::format("puts {} at an impossible offset", printable(extent.file)));
            }
            bytes.add(extent.offset, ByteSpan(file->second).subspan(used, extent.size));
            used += extent.size;
        }
        return bytes;
    }

    Members files_;
    std::map<std::string, std::size_t> used_;
    std::string name_;
};

}  // namespace

Members make_payload(const Evidence& evidence, std::string_view software) {
    PayloadWriter writer;
    Inventory inventory{.protocol = evidence.protocol, .acquisition = evidence.acquisition};
    inventory.acquisition.sealed_with = software;
    for (const SourceFile& source : evidence.sources) {
        inventory.sources.push_back(writer.store(source));
    }
    for (const LogRecord& log : evidence.logs) {
        inventory.logs.push_back(writer.store(log));
    }
    // What an import showed is derived from its sources again; a drive cannot be asked twice.
    if (evidence.acquisition.live || evidence.sources.empty()) {
        inventory.notices = evidence.notices;
        inventory.smart_healthy = evidence.ata.smart_healthy;
        inventory.native_max = evidence.ata.native_max;
    }
    return writer.finish(inventory);
}

Evidence read_payload(Members bag, std::string_view name) {
    return PayloadReader(std::move(bag), name).read();
}

}  // namespace dw
