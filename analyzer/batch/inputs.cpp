#include "analyzer/batch/inputs.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "analyzer/io/read.hpp"
#include "analyzer/load/load.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
#include "formats/container/manifest.hpp"
#include "formats/dumps/text/lines.hpp"

namespace dw::batch {
namespace {

namespace fs = std::filesystem;

using FolderKey = std::pair<dev_t, ino_t>;

std::optional<FolderKey> key_of_folder(const fs::path& path) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0 || !S_ISDIR(status.st_mode)) {
        return std::nullopt;
    }
    return FolderKey{status.st_dev, status.st_ino};
}

// Every shard must arrive at the same list, so nothing here depends on the order of a listing.
class Walk {
public:
    Walk(fs::path base, const fs::path& output) : output_(key_of_folder(output)) {
        inputs_.base = std::move(base);
    }

    Inputs from(std::vector<std::string> names) {
        std::ranges::sort(names);
        names.erase(std::unique(names.begin(), names.end()), names.end());
        postponed_.assign(names.begin(), names.end());
        for (; !postponed_.empty(); postponed_.pop_front()) {
            visit(postponed_.front());
        }
        auto& all = inputs_.all;
        std::ranges::stable_sort(all, {}, &Input::name);
        all.erase(std::unique(
                      all.begin(), all.end(),
                      [](const Input& one, const Input& other) { return one.name == other.name; }),
                  all.end());
        return std::move(inputs_);
    }

private:
    void add(const std::string& name, std::string same_as = {}) {
        inputs_.all.push_back(
            {.name = name, .id = id_of_input(name), .same_as = std::move(same_as)});
    }

    void visit(const std::string& name) {
        const auto key = key_of_folder(inputs_.base / name);
        if (!key) {
            add(name);
        } else if (key != output_) {
            const auto [first, is_new] = entered_.emplace(*key, name);
            if (is_new) {
                enter(name);
            } else if (first->second != name) {
                add(name, first->second);
            }
        }
    }

    void enter(const std::string& folder) {
        enum class Kind { file, subfolder, link };
        std::vector<std::pair<std::string, Kind>> children;
        bool has_sectors = false;
        std::error_code error;
        for (fs::directory_iterator entry{inputs_.base / folder, error}, end; entry != end;
             entry.increment(error)) {
            std::error_code ignored;
            const Kind kind = !entry->is_directory(ignored) ? Kind::file
                              : entry->is_symlink(ignored)  ? Kind::link
                                                            : Kind::subfolder;
            if (is_sector_file(*entry)) {
                has_sectors = true;
            } else {
                children.emplace_back(
                    folder == "." ? entry->path().filename() : folder / entry->path().filename(),
                    kind);
            }
        }
        // One that cannot be listed is an input too, so that the index gives the reason.
        if (has_sectors || error) {
            add(folder);
        }
        std::ranges::sort(children);
        for (const auto& [name, kind] : children) {
            if (kind == Kind::file) {
                add(name);
            } else if (kind == Kind::subfolder) {
                visit(name);
            } else {
                postponed_.push_back(name);  // so that a folder goes by its real name if it has one
            }
        }
    }

    std::optional<FolderKey> output_;
    Inputs inputs_;
    std::map<FolderKey, std::string> entered_;
    std::deque<std::string> postponed_;
};

// Hashing a disk image that is there by mistake would take hours.
std::string hash_within_limit(const fs::path& path) {
    if (fs::file_size(path) > limits::file_size) {
        throw Failure(FailureKind::unusable, "past the limit");
    }
    return sha256_of_file(path);
}

std::string plain_name(const fs::path& path) {
    // Not lexically_normal(), which would take "link/.." for ".".
    fs::path plain;
    for (const fs::path& part : path) {
        if (!part.empty() && part != ".") {
            plain /= part;
        }
    }
    return plain.empty() ? "." : plain;
}

}  // namespace

Inputs find_inputs(const std::vector<fs::path>& paths, const fs::path& output) {
    if (paths.size() == 1 && key_of_folder(paths.front()) && !is_sector_folder(paths.front())) {
        return Walk{paths.front(), output}.from({"."});
    }
    std::vector<std::string> names(paths.size());
    std::ranges::transform(paths, names.begin(), plain_name);
    return Walk{{}, output}.from(std::move(names));
}

std::vector<fs::path> parse_path_list(ByteSpan content, std::string_view name) {
    // Names are bytes, so only what is plainly UTF-16, as PowerShell writes it, is converted.
    std::string_view text = as_text(content);
    std::optional<dumps::Text> converted;
    if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
        text = converted.emplace(content, name).whole();
    }
    text.remove_prefix(text.starts_with("\xef\xbb\xbf") ? 3 : 0);
    const char separator = text.find('\0') == std::string_view::npos ? '\n' : '\0';
    std::vector<fs::path> paths;
    for (std::string_view path : split(text, separator)) {
        path.remove_suffix(separator == '\n' && path.ends_with('\r') ? 1 : 0);
        if (!path.empty()) {
            paths.emplace_back(path);
        }
    }
    return paths;
}

std::optional<std::string> hash_of_input(const fs::path& path) {
    try {
        if (fs::is_regular_file(path)) {
            return hash_within_limit(path);
        }
        Manifest sectors;
        for (const fs::directory_entry& entry : fs::directory_iterator{path}) {
            if (is_sector_file(entry)) {
                sectors[entry.path().filename()] = hash_within_limit(entry.path());
            }
        }
        return sha256_hex(as_bytes(write_manifest(sectors)));
    } catch (const Failure&) {
        return std::nullopt;
    } catch (const fs::filesystem_error&) {
        return std::nullopt;
    }
}

}  // namespace dw::batch
