#include "tests/support/paths.hpp"

namespace surely::test {

std::filesystem::path source_path(const std::string& relative) {
    return std::filesystem::path(SOURCE_DIR) / relative;
}

std::filesystem::path build_path(const std::string& relative) {
    return std::filesystem::path(BINARY_DIR) / relative;
}

std::filesystem::path toolchain_program(const std::string& tool) {
    return std::filesystem::path(TOOLCHAIN_DIR) / "bin" / ("tic4x-coff-" + tool);
}

} // namespace surely::test
