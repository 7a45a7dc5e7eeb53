#include <doctest/doctest.h>

#include <tuple>

#include <array>
#include <thread>

#include "analyzer/signing/sealed_container.hpp"
#include "analyzer/signing/sealed_folder.hpp"
#include "analyzer/signing/signatures.hpp"
#include "analyzer/signing/signed_pdf.hpp"
#include "formats/base/failure.hpp"
#include "formats/base/text.hpp"
#include "tests/analyzer/signing/fixtures.hpp"

namespace dw {
namespace {

Members bag_signed_by(const Signer* signer) {
    return read_archive(seal_container({}, signer).zip, "a.zip").members;
}

TEST_CASE("a container's identity does not depend on who signs, and opening names them") {
    const test::Person examiner("Test Examiner");
    const test::Person reviewer("Test Reviewer");
    const SealedContainer sealed = seal_container({}, &examiner.signer);
    CHECK(sealed.identity == seal_container({}, &reviewer.signer).identity);

    const Seal seal = open_container(sealed.zip, "a.zip").seal.value();
    CHECK(seal.identity == sealed.identity);
    CHECK(seal.signers.at(0).name == "Test Examiner");
    CHECK(seal.signers.at(0).fingerprint == examiner.signer.certificate().fingerprint);
    CHECK(seal.signers.at(0).self_signed);
}

TEST_CASE("a container that was never signed opens, but is not verified") {
    const Bytes zip = seal_container({}, nullptr).zip;
    CHECK(zip == seal_container({}, nullptr).zip);
    CHECK(open_container(zip, "a.zip").seal->signers.empty());
    CHECK(verdict_of(verify_container(zip, "a.zip", {})) == Verdict::failed);
}

TEST_CASE("a countersignature counts only if its signer is trusted too, and pins the first") {
    const test::Person examiner("Test Examiner");
    const test::Person reviewer("Test Reviewer");
    Members bag = bag_signed_by(&examiner.signer);
    bag["signatures/2.p7s"] = next_signature(bag, container_layout, reviewer.signer);
    const Trust both{.signers = {examiner.trust.signers.at(0), reviewer.trust.signers.at(0)}};

    CHECK(verdict_of(verify_bag(bag, both)) == Verdict::verified);
    CHECK(verdict_of(verify_bag(bag, examiner.trust)) == Verdict::untrusted);
    CHECK(verdict_of(verify_bag(bag, reviewer.trust)) == Verdict::untrusted);

    SUBCASE("the first is removed") {
        bag.erase("signatures/1.p7s");
    }
    SUBCASE("the second takes its place") {
        bag["signatures/1.p7s"] = bag.extract("signatures/2.p7s").mapped();
    }
    SUBCASE("the first is made again") {
        bag["signatures/1.p7s"] = bag_signed_by(&examiner.signer).at("signatures/1.p7s");
    }
    const Verification result = verify_bag(bag, both);
    CHECK(verdict_of(result) == Verdict::failed);
    CHECK(contains(result.problems.back(), "countersigns a signature that was removed"));
}

TEST_CASE("a certificate that expired after the signing is not an alteration") {
    test::Person examiner("Test Examiner");
    const Members bag = bag_signed_by(&examiner.signer);
    examiner.trust.now += std::chrono::years(31);
    const Verification result = verify_bag(bag, examiner.trust);
    CHECK(verdict_of(result) == Verdict::verified);
    CHECK(result.signatures.at(0).expired == examiner.signer.certificate().not_after);
    CHECK(contains(describe(result, "a.zip"), "no sign of alteration"));
}

TEST_CASE("a signature from outside its certificate's life is intact, but not trusted") {
    test::Person examiner("Test Examiner");
    Members bag = bag_signed_by(&examiner.signer);
    const UtcTime late = examiner.trust.now + std::chrono::years(31);
    Signer::Claims claims;
    SUBCASE("by its own claim") {
        claims.time = late;
    }
    SUBCASE("for all that is known") {
        examiner.trust.now = late;
    }
    bag["signatures/1.p7s"] = examiner.signer.sign(bag.at("tagmanifest-sha256.txt"), claims);
    CHECK(verdict_of(verify_bag(bag, examiner.trust)) == Verdict::untrusted);
}

TEST_CASE("one signer serves many threads") {
    const test::Person examiner("Test Examiner");
    std::array<std::vector<Members>, 4> bags;
    {
        std::vector<std::jthread> threads;
        threads.reserve(bags.size());
        for (std::vector<Members>& mine : bags) {
            threads.emplace_back([&examiner, &mine] {
                for (int round = 0; round < 10; ++round) {
                    mine.push_back(bag_signed_by(&examiner.signer));
                }
            });
        }
    }
    for (const std::vector<Members>& some : bags) {
        for (const Members& bag : some) {
            CHECK(verdict_of(verify_bag(bag, examiner.trust)) == Verdict::verified);
        }
    }
}

TEST_CASE("a folder of sealed folders pins each inner manifest, and nothing unlisted passes") {
    const test::Person examiner("Test Examiner");
    const test::TempFolder batch;
    std::vector<OutputFile> report{{"report.json", "{}\n"}};
    const std::string hash = seal_files(report, &examiner.signer);
    std::vector<OutputFile> top{{"index.csv", "drive\n"}};
    seal_files(top, &examiner.signer, {{"a/one/manifest-sha256.txt", hash}});
    write_folder(batch.path(), top);
    write_folder(batch / "a/one", report);

    const FolderVerification whole = verify_folder(batch.path(), examiner.trust);
    CHECK(verdict_of(whole.result) == Verdict::verified);
    CHECK(whole.sealed_folders == std::vector<std::string>{"a/one"});

    batch.write("a/two/report.json", "{}\n");
    std::filesystem::remove(batch / "a/one/manifest-sha256.txt");
    CHECK(verify_folder(batch.path(), examiner.trust).result.problems ==
          std::vector<std::string>{
              "a/one/manifest-sha256.txt was removed: it is listed, but missing.",
              "a/two/report.json was added: no manifest lists it."});
}

TEST_CASE("a PDF carries report.json, signed or not") {
    const test::Person examiner("Test Examiner");
    const std::string json = "{\"model\": \"ディスク\"}\n";
    const std::string plain = finish_pdf(test::blank_pdf(), json, nullptr);
    CHECK(plain == finish_pdf(test::blank_pdf(), json, nullptr));
    CHECK(attached_report_json(as_bytes(plain)) == json);
    CHECK(verdict_of(verify_pdf(as_bytes(plain), examiner.trust)) == Verdict::failed);

    const std::string pdf = finish_pdf(test::blank_pdf(), json, &examiner.signer);
    CHECK(attached_report_json(as_bytes(pdf)) == json);
    CHECK(verify_pdf(as_bytes(pdf), examiner.trust).signatures.at(0).claimed_time);
    CHECK(verdict_of(verify_pdf(as_bytes(pdf), {})) == Verdict::untrusted);
    CHECK_FALSE(attached_report_json(as_bytes(test::blank_pdf())));
    CHECK_FALSE(attached_report_json(as_bytes("%PDF-1.7")));
}

TEST_CASE("a valid signature over only part of a PDF fails") {
    const test::Person examiner("Test Examiner");
    std::string pdf = finish_pdf(test::blank_pdf(), "{}", &examiner.signer);
    const std::size_t range = pdf.find(pdf_signature_opening) + pdf_signature_opening.size();
    const std::size_t open = pdf.find('<', range);
    const std::size_t after = pdf.find('>', open) + 1;
    std::size_t start = 0;
    std::size_t tail = pdf.size() - after;
    Verdict expected = Verdict::failed;
    SUBCASE("the start is left out") {
        start = 9;
    }
    SUBCASE("the end is left out") {
        tail -= 6;
    }
    SUBCASE("nothing is left out") {
        expected = Verdict::verified;
    }
    const std::string numbers =
        fmt::format(" {} {:<10} {:<10} {:<10}", start, open - start, after, tail);
    pdf.replace(range, numbers.size(), numbers);
    std::string hex = to_hex(examiner.signer.sign(
        as_bytes(pdf.substr(start, open - start) + pdf.substr(after, tail)), {}));
    hex.resize(after - open - 2, '0');
    pdf.replace(open + 1, hex.size(), hex);
    CHECK(verdict_of(verify_pdf(as_bytes(pdf), examiner.trust)) == expected);
}

TEST_CASE("a name must fit a certificate") {
    CHECK(test::Person("Prüferin 試験, \"Lab\"").signer.certificate().name ==
          "Prüferin 試験, \"Lab\"");
    for (const std::string& name :
         std::vector<std::string>{"", " ", "a\nb", "\xff", std::string(65, 'x')}) {
        CHECK_THROWS_AS(std::ignore = make_identity(name), Failure);
    }
}

}  // namespace
}  // namespace dw
