#pragma once

#include <string>

#include "analyzer/signing/identity.hpp"
#include "analyzer/signing/verification.hpp"
#include "tests/support/blank_pdf.hpp"
#include "tests/support/temp_folder.hpp"

namespace dw::test {

struct Person {
    explicit Person(const std::string& name)
        : identity(make_identity(name)),
          signer(Signer::from_pem(identity.key, identity.certificate)),
          trust{.signers = read_certificates(TempFolder().write("c.pem", identity.certificate))} {}

    Identity identity;
    Signer signer;
    Trust trust;  // in this person alone
};

}  // namespace dw::test
