#pragma once

#include "tests/support/catch.hpp"

#include <string>

namespace surely::test {

/// `text` with the first `from`, which must be there, turned into `to`.
inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
    REQUIRE(text.find(from) != std::string::npos);
    return text.replace(text.find(from), from.size(), to);
}

} // namespace surely::test
