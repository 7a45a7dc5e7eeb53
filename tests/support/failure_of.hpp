#pragma once

#include <doctest/doctest.h>

#include <string>

#include "formats/base/failure.hpp"

namespace dw::test {

// The message of the Failure that `action` must throw.
template <typename Action>
std::string failure_of(FailureKind kind, const Action& action) {
    try {
        action();
    } catch (const Failure& failure) {
        CHECK_MESSAGE(failure.kind() == kind, std::string{failure.what()});
        return failure.what();
    }
    FAIL_CHECK("no Failure was thrown");
    return {};
}

}  // namespace dw::test
