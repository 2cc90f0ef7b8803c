#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace surely::fuzz {

/// Each fuzz/NAME.cpp defines it. An exception that escapes is a finding.
void try_input(std::string_view input);

inline void require(bool holds, std::string_view claim) {
    if (!holds) {
        std::fprintf(stderr, "not true: %.*s\n", static_cast<int>(claim.size()), claim.data());
        std::abort();
    }
}

} // namespace surely::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    surely::fuzz::try_input({reinterpret_cast<const char*>(data), size});
    return 0;
}
