#include "tests/emulator/program.hpp"

#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace surely::test {
namespace {

void run_tool(const Sandbox& sandbox, const std::vector<std::string>& words) {
    const Outcome outcome = sandbox.run(words);
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    REQUIRE(outcome.err.empty());
}

/// A statement a line, with only labels in the first column.
std::string laid_out(const std::string& snippet) {
    std::string text;
    for (std::size_t start = 0; start < snippet.size();) {
        const std::size_t end = std::min(snippet.find('&', start), snippet.size());
        const std::size_t first = snippet.find_first_not_of(' ', start);
        const std::string statement = snippet.substr(first, end - first);
        text += (statement.find(':') == std::string::npos ? " " : "") + statement + "\n";
        start = end + 1;
    }
    return text;
}

} // namespace

std::string link_program(const std::vector<std::string>& sources, const std::string& format) {
    const Sandbox sandbox;
    sandbox.write("map.ld", fmt::format(R"(OUTPUT_FORMAT("{}")
SECTIONS {{
  .text 0x2ff800 : {{ *(.text) }}
  .data : {{ *(.data) *(.const) }}
  .bss : {{ *(.bss) }}
  .local {:#x} : {{ *(.local) }}
  .slow {:#x} : {{ *(.slow) }}
}})",
                                        format, local_memory, slow_memory));
    std::vector<std::string> link{toolchain_program("ld"), "-T", "map.ld", "-e", "0x2ff800", "-o", "program.out"};
    for (std::size_t index = 0; index < sources.size(); ++index) {
        const std::string name = fmt::format("source{}", index);
        sandbox.write(name + ".s", sources[index] + "\n");
        run_tool(sandbox, {toolchain_program("as"), "-m40", name + ".s", "-o", name + ".o"});
        link.push_back(name + ".o");
    }
    run_tool(sandbox, link);
    return sandbox.read("program.out");
}

c40::Machine machine_for(const c40::Image& image) {
    c40::Machine machine(image, {{local_memory, 0x1000, 0}, {slow_memory, 0x1000, 2}, {global_memory, 0x1000, 0}});
    machine.set(c40::Register::sp, stack_base);
    return machine;
}

Snippets::Snippets(const std::vector<std::string>& snippets, const std::string& shared) {
    std::string source = laid_out(shared);
    for (std::size_t index = 0; index < snippets.size(); ++index) {
        // A snippet may begin by choosing its section.
        const std::string text = laid_out(snippets[index]);
        const std::size_t body = text.starts_with(" .sect") ? text.find('\n') + 1 : 0;
        source +=
            fmt::format(" .text\n{1}start{0}:\n{2}end{0}:\n nop\n", index, text.substr(0, body), text.substr(body));
    }
    image_ = c40::read_coff(link_program({source}));
}

c40::Address Snippets::address(const std::string& label) const {
    return c40::find_symbol(image_, label).value();
}

c40::Machine Snippets::machine(std::size_t index) const {
    c40::Machine machine = machine_for(image_);
    machine.jump(address(fmt::format("start{}", index)));
    return machine;
}

void Snippets::finish(c40::Machine& machine, std::size_t index) const {
    const c40::Address end = address(fmt::format("end{}", index));
    machine.on_execute(end, [&machine] { machine.stop(); });
    const auto fault = machine.run_until(machine.cycle() + 100'000);
    INFO(fault.value_or(c40::Fault{}).message);
    REQUIRE_FALSE(fault);
    REQUIRE(machine.pc() == end);
}

} // namespace surely::test
