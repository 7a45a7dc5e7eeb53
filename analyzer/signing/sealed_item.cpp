#include "analyzer/signing/sealed_item.hpp"

#include <fmt/core.h>

#include <tuple>

#include "analyzer/io/read.hpp"
#include "analyzer/signing/sealed_container.hpp"
#include "analyzer/signing/sealed_folder.hpp"
#include "analyzer/signing/signatures.hpp"
#include "analyzer/signing/signed_pdf.hpp"
#include "analyzer/signing/time_stamp.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/limits.hpp"
#include "formats/base/text.hpp"

namespace dw {

SealedItem::SealedItem(std::filesystem::path path, const Trust& trust)
    : path_(std::move(path)), is_folder_(std::filesystem::is_directory(path_)) {
    if (is_folder_) {
        archive_.members = read_seal_files(path_);
        FolderVerification whole = verify_folder(path_, trust);
        for (const std::string& inner : whole.sealed_folders) {
            require_intact(
                verify_inner_folder(path_ / inner, !whole.result.signatures.empty(), trust),
                (path_ / inner).string());
        }
        verification_ = std::move(whole.result);
    } else {
        const Bytes content = read_file(path_);
        if (!looks_like_zip(content)) {
            throw Failure(
                FailureKind::unusable,
                fmt::format("{} is neither a container nor a report folder.{}", path_.string(),
                            looks_like_pdf(content)
                                ? " A signed PDF cannot be added to: name its folder."
                                : ""));
        }
        archive_ = read_archive(content, path_.string());
        verification_ = verify_bag(archive_.members, trust);
    }
    require_intact(verification_, path_.string());
}

Bytes SealedItem::stamp_request(std::optional<std::size_t> number) const {
    const std::size_t chosen = number.value_or(signatures());
    if (chosen == 0) {
        throw Failure(FailureKind::altered,
                      fmt::format("{} is unsigned, and a time stamp dates a signature. Use "
                                  "\"diskwitness sign\" first.",
                                  path_.string()));
    }
    if (chosen > signatures()) {
        throw Failure(FailureKind::usage, fmt::format("{} has only {}.", path_.string(),
                                                      counted(signatures(), "signature")));
    }
    return make_stamp_request(archive_.members.at(layout().signature_file(chosen)));
}

OutputFile SealedItem::countersignature(const Signer& signer) const {
    for (const SignatureCheck& earlier : verification_.signatures) {
        if (earlier.certificate.fingerprint == signer.certificate().fingerprint) {
            throw Failure(FailureKind::usage,
                          fmt::format("\"{}\" has signed {} already. Give the reviewer's key with "
                                      "--key.",
                                      earlier.certificate.name, path_.string()));
        }
    }
    if (signatures() == limits::signatures) {
        throw Failure(
            FailureKind::unusable,
            fmt::format("{} has {} signatures, which is the limit.", path_.string(), signatures()));
    }
    return {layout().signature_file(signatures() + 1),
            std::string(as_text(next_signature(archive_.members, layout(), signer)))};
}

OutputFile SealedItem::stamp(ByteSpan reply, const std::string& reply_name) const {
    std::size_t number = signatures();
    const auto signature = [&] {
        return ByteSpan(archive_.members.at(layout().signature_file(number)));
    };
    try {
        while (number > 0 && !is_stamp_of(reply, reply_name, signature())) {
            --number;
        }
        if (number == 0) {
            throw Failure(FailureKind::unusable,
                          fmt::format("{} answers a request for something else: it stamps no "
                                      "signature of {}.",
                                      reply_name, path_.string()));
        }
        std::ignore = check_stamp(reply, reply_name, signature(), {});
    } catch (const Failure& failure) {
        // The reply is at fault, not what is sealed.
        throw Failure(FailureKind::unusable, failure.what());
    }
    if (archive_.members.contains(layout().stamp_file(number))) {
        throw Failure(FailureKind::usage,
                      fmt::format("{} has a time stamp for {} already, and it is never replaced.",
                                  path_.string(), layout().signature_file(number)));
    }
    return {layout().stamp_file(number), std::string(as_text(reply))};
}

void SealedItem::add(const OutputFile& file, const std::filesystem::path& copy,
                     WriteOptions options) {
    archive_.members.emplace(file.name, to_bytes(file.content));
    if (is_folder_) {
        add_file(path_ / file.name, file.content);
    } else {
        options.inputs.push_back(path_);
        write_file(copy, as_text(write_archive(archive_)), options);
    }
}

}  // namespace dw
