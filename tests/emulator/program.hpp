#pragma once

// Test programs, made by the GNU assembler and linker.
#include "emulator/machine.hpp"

#include <string>
#include <vector>

namespace surely::test {

/// .text, .data and .bss lie in on-chip block 0. Block 1 is left to the tests, and the stack is in its upper half.
inline constexpr c40::Address scratch = 0x2FFC00;
inline constexpr c40::Address stack_base = 0x2FFE00;
/// Each has 1000h words. Section .local is linked at the first; section .slow, with two wait states, at the second.
inline constexpr c40::Address local_memory = 0x300000;
inline constexpr c40::Address slow_memory = 0x400000;
inline constexpr c40::Address global_memory = 0x80000000;

/// The bytes of the linked file.
std::string link_program(const std::vector<std::string>& sources, const std::string& format = "coff2-tic4x");

/// A machine with the memory above and its stack pointer set.
c40::Machine machine_for(const c40::Image& image);

/// One program made of many snippets, so that a table of cases costs one run of the assembler.
/// A snippet has `&` between its statements.
class Snippets {
public:
    explicit Snippets(const std::vector<std::string>& snippets, const std::string& shared = {});

    /// A fresh machine at the start of the snippet.
    [[nodiscard]] c40::Machine machine(std::size_t index) const;

    /// Runs to the snippet's end; the test fails if it does not get there.
    void finish(c40::Machine& machine, std::size_t index) const;

    [[nodiscard]] c40::Address address(const std::string& label) const;

private:
    c40::Image image_;
};

/// The `code` of each row of a table.
template <typename Rows>
std::vector<std::string> code_of(const Rows& rows) {
    std::vector<std::string> snippets;
    snippets.reserve(rows.size());
    for (const auto& row : rows) {
        snippets.emplace_back(row.code);
    }
    return snippets;
}

} // namespace surely::test
