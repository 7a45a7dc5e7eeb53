#include "formats/container/layout.hpp"

#include <fmt/core.h>

#include "formats/base/limits.hpp"
#include "formats/base/manifest.hpp"
#include "formats/base/text.hpp"

namespace dw {
namespace {

struct Recipe {
    std::string_view subject;
    std::string_view place;
    SealLayout layout;
    std::string_view signatures;  // a shell pattern
    std::string_view unlisted;    // a regular expression for the files that no manifest lists
    std::string_view hash_commands;
    std::string_view listing;  // prints every listed path
};

constexpr std::string_view recipe_text = R"text(How to check this {0}

"diskwitness verify PATH --trust CERT.pem" makes every check below. You need not trust that
program: openssl, sha256sum and a POSIX shell will do.

{1}
Every command must end with status 0.
{2}
1. The signatures. Ask each signer, or their lab, for their certificate by a way that you trust;
put the certificates in one file elsewhere, and set CERT to its path. Each signature must give
"CMS Verification successful".

    (for s in {3}; do openssl cms -verify -binary -inform DER -in "$s" \
        -content {4} -CAfile "$CERT" -no-CApath -no-CAstore \
        -partial_chain -purpose any -out /dev/null || exit; done)

"certificate has expired" does not mean that anything was altered. Add -no_check_time to check
all the rest.

2. The content. This names each file that was altered or removed.

{5}

3. The list of files. This prints nothing, unless a file was added or removed.

    ({6}; find . ! -type d | cut -c3- |
        grep -vxE '{7}') |
        LC_ALL=C sort | LC_ALL=C uniq -u | diff /dev/null -

4. Time stamps, if there are .tsr files. Set TSA to the path of the authority's root certificate.
A stamp proves that the signature of the same name existed at the time shown.

    (for t in {8}; do [ -e "$t" ] || continue
        openssl ts -verify -data "${{t%tsr}}p7s" -in "$t" -CAfile "$TSA" || exit
        openssl ts -reply -in "$t" -text | grep 'Time stamp'; done)

Whoever could alter the files could alter these instructions too. The manual of diskwitness
describes the same checks, in docs/formats.md.
)text";

std::string instructions_from(const Recipe& recipe, bool is_signed) {
    const std::string_view warning =
        "\nIt was sealed WITHOUT a signature. Unless one has been added since, step 1 fails, and\n"
        "the other steps show only accidental damage.\n";
    const std::string_view stem = recipe.signatures.substr(0, recipe.signatures.size() - 3);
    return fmt::format(recipe_text, recipe.subject, recipe.place, is_signed ? "" : warning,
                       recipe.signatures, recipe.layout.signed_file(), recipe.hash_commands,
                       recipe.listing, recipe.unlisted, std::string(stem) + "tsr");
}

}  // namespace

std::string_view SealLayout::signed_file() const {
    return kind_ == Of::container ? "tagmanifest-sha256.txt" : manifest_file;
}

std::string SealLayout::stem(std::size_t number) const {
    if (kind_ == Of::container) {
        return fmt::format("signatures/{}", number);
    }
    return number == 1 ? "manifest" : fmt::format("manifest.{}", number);
}

std::string SealLayout::signature_file(std::size_t number) const {
    return stem(number) + ".p7s";
}

std::string SealLayout::stamp_file(std::size_t number) const {
    return stem(number) + ".tsr";
}

std::optional<std::size_t> SealLayout::number_of(std::string_view path) const {
    if (!path.ends_with(".p7s") && !path.ends_with(".tsr")) {
        return std::nullopt;
    }
    path.remove_suffix(4);
    const std::size_t number = parse_unsigned(path.substr(path.find_last_of("./") + 1)).value_or(1);
    const bool fits = number >= 1 && number <= limits::signatures && stem(number) == path;
    return fits ? std::optional(number) : std::nullopt;
}

std::string container_instructions(bool is_signed) {
    return instructions_from(
        {.subject = "evidence container",
         .place = "Unpack the container with unzip into an empty folder. It must give one folder,\n"
                  "and ask no question. Run the commands in that folder.",
         .layout = container_layout,
         .signatures = "signatures/*.p7s",
         .unlisted = R"(tagmanifest-sha256\.txt|signatures/[1-9][0-9]?\.(p7s|tsr))",
         .hash_commands = "    sha256sum --strict -c tagmanifest-sha256.txt manifest-sha256.txt",
         .listing = "cut -c67- tagmanifest-sha256.txt manifest-sha256.txt"},
        is_signed);
}

std::string folder_instructions(bool is_signed, bool holds_sealed_folders) {
    Recipe recipe{.subject = "folder",
                  .place = "Run the commands in the folder that holds this file.",
                  .layout = folder_layout,
                  .signatures = "manifest*.p7s",
                  .unlisted = R"(manifest-sha256\.txt|manifest(\.[1-9][0-9]?)?\.(p7s|tsr))",
                  .hash_commands = "    sha256sum --strict -c manifest-sha256.txt",
                  .listing = "cut -c67- manifest-sha256.txt"};
    if (holds_sealed_folders) {
        // The signed manifest pins each inner manifest, so the inner signatures need no check.
        recipe.hash_commands = R"sh(    sha256sum --quiet --strict -c manifest-sha256.txt
    cut -c67- manifest-sha256.txt | sed -n 's|/manifest-sha256\.txt$||p' | while IFS= read -r d
        do (cd "./$d" && sha256sum --quiet --strict -c manifest-sha256.txt) ||
        { echo "in $d"; exit 1; }; done)sh";
        recipe.listing = R"sh(cut -c67- manifest-sha256.txt
        cut -c67- manifest-sha256.txt | sed -n 's|/manifest-sha256\.txt$||p' | while IFS= read -r d
        do cut -c67- "./$d/manifest-sha256.txt" | while IFS= read -r f; do echo "$d/$f"; done
        done)sh";
        recipe.unlisted = R"(manifest-sha256\.txt|(.*/)?manifest(\.[1-9][0-9]?)?\.(p7s|tsr))";
    }
    return instructions_from(recipe, is_signed);
}

}  // namespace dw
