#include <fmt/core.h>

#include <algorithm>

#include "analyzer/cli/commands.hpp"
#include "analyzer/cli/console.hpp"
#include "analyzer/cli/signing_options.hpp"
#include "analyzer/io/output.hpp"
#include "analyzer/signing/identity.hpp"
#include "formats/base/sha256.hpp"
#include "formats/base/text.hpp"

namespace dw::cli {
namespace {

// Then it can be swapped as a whole. The working folder cannot.
bool holds_only_an_identity(const std::filesystem::path& folder) {
    return !std::filesystem::equivalent(folder, ".") &&
           std::ranges::all_of(std::filesystem::directory_iterator{folder}, [](const auto& entry) {
               const std::filesystem::path name = entry.path().filename();
               return name == "key.pem" || name == "cert.pem" || is_unfinished_name(name.native());
           });
}

Exit run_keygen(const Arguments& arguments) {
    const std::filesystem::path folder = arguments.text("output");
    const std::filesystem::path key = folder / "key.pem";
    const std::filesystem::path certificate = folder / "cert.pem";
    const WriteOptions plain{.force = arguments.flag("force")};
    check_output_file(key, plain);
    check_output_file(certificate, plain);

    const bool encrypt = arguments.flag("encrypt") || arguments.value("passphrase-file");
    const Identity identity = make_identity(
        arguments.text("name"),
        encrypt ? read_secret(arguments, "Passphrase for the new key", true) : std::string());
    // Where they cannot change in one step, the earlier key is the last to go.
    const std::vector<OutputFile> files{
        {.name = "cert.pem", .content = identity.certificate},
        {.name = "key.pem", .content = identity.key, .secret = true}};
    if (!std::filesystem::exists(folder) || holds_only_an_identity(folder)) {
        write_folder(folder, files, plain);
    } else {
        write_files(folder, files, plain);
    }
    print(
        fmt::format("Key          {}  (keep it secret)\n"
                    "Certificate  {}  (give it to those who must verify your work)\n"
                    "Fingerprint  {}\n",
                    printable(key.string()), printable(certificate.string()),
                    sha256_hex(read_certificates(certificate).front())));
    return Exit::done;
}

}  // namespace

Command keygen_command() {
    return {
        .name = "keygen",
        .summary = "make a signing key and a self-signed certificate",
        .usage = "--name NAME -o FOLDER",
        .description =
            "Writes a P-256 key as key.pem, which only you can read, and its certificate as "
            "cert.pem. Sign with --key FOLDER/key.pem, and give cert.pem to those who must verify "
            "your work.\n"
            "Nobody vouches for a self-signed certificate. If your lab has issued you one, use "
            "that instead.",
        .examples = {"diskwitness keygen --name \"Test Examiner\" -o keys"},
        .options =
            {
                {.name = "name", .value = "NAME", .help = "the signer's name", .required = true},
                {.name = "output",
                 .letter = 'o',
                 .value = "FOLDER",
                 .help = "where to write key.pem and cert.pem",
                 .required = true},
                {.name = "force", .help = "replace an earlier key, which is then lost for good"},
                {.name = "encrypt", .help = "protect the key with a passphrase, typed twice"},
                {.name = "passphrase-file",
                 .value = "FILE",
                 .help = "protect the key with the passphrase in this file"},
            },
        .run = run_keygen,
    };
}

}  // namespace dw::cli
