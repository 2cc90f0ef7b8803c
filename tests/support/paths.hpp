#pragma once

#include <filesystem>
#include <string>

namespace surely::test {

/// A path below the checkout's root.
std::filesystem::path source_path(const std::string& relative);

/// A path below the build folder.
std::filesystem::path build_path(const std::string& relative);

/// A program of the C40 binutils: toolchain_program("as").
std::filesystem::path toolchain_program(const std::string& tool);

} // namespace surely::test
