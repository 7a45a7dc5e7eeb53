#include "analyzer/batch/inputs.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "analyzer/batch/parallel.hpp"
#include "analyzer/io/output.hpp"
#include "analyzer/io/read.hpp"
#include "analyzer/load/load.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/manifest.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"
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

// What is at one name.
struct Listing {
    std::string name;
    std::optional<FolderKey> key;  // of a folder
    std::vector<Input> inputs;
    std::vector<std::string> subfolders;
    std::vector<std::string> links;  // to folders
};

Input input_named(const std::string& name) {
    return {.name = name, .id = id_of_input(name)};
}

Listing listing_of(const fs::path& base, const std::string& name) {
    Listing listing{.name = name, .key = key_of_folder(base / name)};
    if (!listing.key) {
        listing.inputs.push_back(input_named(name));
        return listing;
    }
    const std::string prefix = name == "." ? "" : (fs::path{name} / "").native();
    bool has_sectors = false;
    std::error_code error;
    for (fs::directory_iterator entry{base / name, error}, end; entry != end;
         entry.increment(error)) {
        std::error_code ignored;
        std::string child = prefix + entry->path().filename().native();
        if (is_sector_file(*entry)) {
            has_sectors = true;
        } else if (!entry->is_directory(ignored) ||
                   is_unfinished_name(entry->path().filename().native())) {
            listing.inputs.push_back(input_named(child));
        } else {
            (entry->is_symlink(ignored) ? listing.links : listing.subfolders)
                .push_back(std::move(child));
        }
    }
    // One that cannot be listed is an input too, so that the index gives the reason.
    if (has_sectors || error) {
        listing.inputs.push_back(input_named(name));
    }
    return listing;
}

// Level by level, the folders of each in parallel. Every shard must arrive at the same list, so
// nothing here depends on the order of a listing.
class Walk {
public:
    Walk(fs::path base, const fs::path& output, unsigned jobs)
        : output_(key_of_folder(output)), jobs_(jobs) {
        inputs_.base = std::move(base);
    }

    Inputs from(std::vector<std::string> roots) {
        // Links come after what holds them, so that a folder goes by its real name if it has one.
        for (; !roots.empty(); roots = std::exchange(links_, {})) {
            for (Listing& root : listings_of(roots)) {
                visit(root);
                while (!subfolders_.empty()) {
                    for (Listing& listing : listings_of(std::exchange(subfolders_, {}))) {
                        visit(listing);
                    }
                }
            }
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
    [[nodiscard]] std::vector<Listing> listings_of(std::vector<std::string> names) const {
        std::ranges::sort(names);
        names.erase(std::unique(names.begin(), names.end()), names.end());
        std::vector<Listing> listings(names.size());
        for_each_in_parallel(names.size(), jobs_, [&](std::size_t number) {
            listings[number] = listing_of(inputs_.base, names[number]);
        });
        return listings;
    }

    void visit(Listing& listing) {
        if (listing.key && listing.key == output_) {
            return;
        }
        if (listing.key) {
            if (const auto [first, is_new] = entered_.emplace(*listing.key, listing.name);
                !is_new) {
                if (first->second != listing.name) {
                    inputs_.all.emplace_back(input_named(listing.name)).same_as = first->second;
                }
                return;
            }
        }
        std::ranges::move(listing.inputs, std::back_inserter(inputs_.all));
        std::ranges::move(listing.subfolders, std::back_inserter(subfolders_));
        std::ranges::move(listing.links, std::back_inserter(links_));
    }

    std::optional<FolderKey> output_;
    unsigned jobs_;
    Inputs inputs_;
    std::map<FolderKey, std::string> entered_;
    std::vector<std::string> subfolders_;
    std::vector<std::string> links_;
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

Inputs find_inputs(const std::vector<fs::path>& paths, const fs::path& output, unsigned jobs) {
    if (paths.size() == 1 && key_of_folder(paths.front()) && !is_sector_folder(paths.front())) {
        return Walk{paths.front(), output, jobs}.from({"."});
    }
    std::vector<std::string> names(paths.size());
    std::ranges::transform(paths, names.begin(), plain_name);
    return Walk{{}, output, jobs}.from(std::move(names));
}

std::vector<fs::path> parse_path_list(ByteSpan content, std::string_view name) {
    // Names are bytes, so only what is plainly UTF-16, as PowerShell writes it, is converted.
    std::string_view text = as_text(content);
    std::optional<dumps::Text> converted;
    if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
        text = converted.emplace(content, name).whole();
    }
    refuse_private_key(text, name);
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
