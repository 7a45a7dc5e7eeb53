// The property: whatever is done to the content of a signed file, verification fails.

#include <doctest/doctest.h>

#include <random>
#include <tuple>

#include "analyzer/signing/sealed_container.hpp"
#include "analyzer/signing/sealed_folder.hpp"
#include "analyzer/signing/signed_pdf.hpp"
#include "corpus/exhibit/exhibit.hpp"
#include "formats/base/failure.hpp"
#include "tests/analyzer/signing/fixtures.hpp"

namespace dw {
namespace {

class Vandal {
public:
    std::size_t below(std::size_t bound) { return random_() % bound; }

    Bytes changed(const Bytes& original) {
        Bytes bytes = original;
        while (bytes == original) {
            const std::size_t at = below(bytes.size());
            const auto place = bytes.begin() + static_cast<std::ptrdiff_t>(at);
            const auto any = static_cast<std::uint8_t>(below(256));
            switch (below(7)) {
                case 0: *place ^= static_cast<std::uint8_t>(1U << below(8)); break;
                case 1: *place = any; break;
                case 2: bytes.insert(place, any); break;
                case 3: bytes.erase(place); break;
                case 4: bytes.resize(at); break;
                case 5: bytes.push_back(below(2) == 0 ? any : '\n'); break;
                default: std::swap(*place, bytes[below(bytes.size())]);
            }
        }
        return bytes;
    }

private:
    std::mt19937_64 random_{20'250'411};
};

TEST_CASE("any change to any member fails a container") {
    const test::Person examiner("Test Examiner");
    const Bytes zip = seal_container(sim::evidence_of(sim::SimulatedDrive{}), &examiner.signer).zip;
    const Archive sealed = read_archive(zip, "a.zip");
    REQUIRE(verdict_of(verify_container(zip, "a.zip", examiner.trust)) == Verdict::verified);
    Vandal vandal;
    for (const auto& member : sealed.members) {
        INFO(member.first);
        Archive copy = sealed;
        for (int round = 0; round < 12; ++round) {
            copy.members[member.first] = vandal.changed(member.second);
            CHECK(verdict_of(verify_bag(copy.members, examiner.trust)) == Verdict::failed);
        }
        CHECK_THROWS_AS(std::ignore = open_container(write_archive(copy), "a.zip"), Failure);
        copy.members.erase(member.first);
        CHECK_THROWS_AS(std::ignore = open_container(write_archive(copy), "a.zip"), Failure);
    }
}

TEST_CASE("a signature that lists an unknown hash fails, and under a sanitizer leaks nothing") {
    const test::Person examiner("Test Examiner");
    Archive sealed = read_archive(
        seal_container(sim::evidence_of(sim::SimulatedDrive{}), &examiner.signer).zip, "a.zip");
    Bytes& signature = sealed.members.at("signatures/1.p7s");
    constexpr std::string_view sha256 = "\x60\x86\x48\x01\x65\x03\x04\x02\x01";
    signature.at(as_text(signature).find(sha256) + sha256.size() - 1) = 0x7f;
    CHECK(verdict_of(verify_bag(sealed.members, examiner.trust)) == Verdict::failed);
}

TEST_CASE("a changed ZIP fails, unless every member is still as it was") {
    const test::Person examiner("Test Examiner");
    const Bytes zip = seal_container(sim::evidence_of(sim::SimulatedDrive{}), &examiner.signer).zip;
    const Members members = read_archive(zip, "a.zip").members;
    Vandal vandal;
    for (int round = 0; round < 300; ++round) {
        const Bytes changed = vandal.changed(zip);
        Verdict verdict = Verdict::failed;
        try {
            verdict = verdict_of(verify_container(changed, "a.zip", examiner.trust));
        } catch (const Failure& failure) {
            CHECK(failure.kind() == FailureKind::unusable);
        }
        CHECK((verdict == Verdict::failed || read_archive(changed, "a.zip").members == members));
    }
}

TEST_CASE("any change to any file fails a report folder") {
    const test::Person examiner("Test Examiner");
    std::vector<OutputFile> files{{"report.json", "{}\n"}, {"report.txt", "No errors.\n"}};
    seal_files(files, &examiner.signer);
    const test::TempFolder folder;
    for (const OutputFile& file : files) {
        folder.write(file.name, file.content);
    }
    const auto verdict = [&] {
        return verdict_of(verify_folder(folder.path(), examiner.trust).result);
    };
    Vandal vandal;
    for (const OutputFile& file : files) {
        INFO(file.name);
        REQUIRE(verdict() == Verdict::verified);
        for (int round = 0; round < 40; ++round) {
            folder.write(file.name, as_text(vandal.changed(to_bytes(file.content))));
            CHECK(verdict() == Verdict::failed);
        }
        folder.write(file.name, file.content);
    }
}

TEST_CASE("a change to any one byte of the signature itself fails") {
    const test::Person examiner("Test Examiner");
    Members bag = read_archive(seal_container({}, &examiner.signer).zip, "a.zip").members;
    Bytes& signature = bag.at("signatures/1.p7s");
    Vandal vandal;
    for (std::size_t at = 0; at < signature.size(); ++at) {
        const auto flip = static_cast<std::uint8_t>(1U << vandal.below(8));
        signature[at] ^= flip;
        INFO("byte ", at, " xor ", int{flip});
        CHECK(verdict_of(verify_bag(bag, examiner.trust)) == Verdict::failed);
        signature[at] ^= flip;
    }
}

TEST_CASE("any change fails a PDF, in the signature's padding too") {
    const test::Person examiner("Test Examiner");
    const Bytes pdf = to_bytes(finish_pdf(test::blank_pdf(), "{}\n", &examiner.signer));
    REQUIRE(verdict_of(verify_pdf(pdf, examiner.trust)) == Verdict::verified);
    Vandal vandal;
    for (int round = 0; round < 600; ++round) {
        CHECK(verdict_of(verify_pdf(vandal.changed(pdf), examiner.trust)) == Verdict::failed);
    }
}

}  // namespace
}  // namespace dw
