// Whole programs, hooks, faults and the reading of images.
#include "tests/emulator/program.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

#include <random>

namespace surely::test {
namespace {

using c40::Cycle;
using c40::FaultKind;
using c40::Machine;
using c40::Register;
using c40::Word;

std::string compiled_bodies(const std::string& format = "coff2-tic4x") {
    std::vector<std::string> sources{" call _crc_body\n call _fir_body\n call _tree_body\nfinished: idle"};
    for (const std::string name : {"crc", "fir", "tree"}) {
        sources.push_back(file_content(source_path("examples/bodies/" + name + ".s")));
    }
    return link_program(sources, format);
}

Word value_of(const Machine& machine, const char* symbol) {
    return machine.peek(c40::find_symbol(machine.image(), symbol).value());
}

TEST_CASE("compiled C gives its results from every version of COFF") {
    const std::string format = GENERATE("coff0-tic4x", "coff1-tic4x", "coff2-tic4x");
    Machine machine = machine_for(c40::read_coff(compiled_bodies(format)));
    REQUIRE_FALSE(machine.run_until(100'000));
    CHECK(value_of(machine, "_crc_result") == 269405836);
    CHECK(value_of(machine, "_fir_result") == 518400);
    CHECK(value_of(machine, "_tree_result") == 462);
}

TEST_CASE("neither hooks nor the cutting of a run change it") {
    const c40::Image image = c40::read_coff(compiled_bodies());
    Machine whole = machine_for(image);
    REQUIRE_FALSE(whole.run_until(100'000));

    Machine cut = machine_for(image);
    int calls = 0;
    cut.on_execute(c40::find_symbol(image, "_tree_paths").value(), [&] {
        ++calls;
        cut.stop();
    });
    std::vector<Word> written;
    cut.on_write(c40::find_symbol(image, "_crc_result").value(), [&](Word value) { written.push_back(value); });
    while (cut.cycle() < 100'000) {
        REQUIRE_FALSE(cut.run_until(std::min<Cycle>(cut.cycle() + 7, 100'000)));
    }
    CHECK(cut.instructions() == whole.instructions());
    CHECK(cut.idle_cycles() == whole.idle_cycles());
    CHECK(calls == 2 * 462 - 1); // a binary tree with 462 leaves
    CHECK(written == std::vector<Word>{269405836});
}

TEST_CASE("code that is overwritten is decoded again") {
    const Snippets snippets(
        {"ldpk 2fh & ldi 1,ar0 & patched: addi 1,r0 & ldi @patch,r1 & sti r1,@patched & dbu ar0,patched"},
        "patch: addi 10,r0");
    Machine machine = snippets.machine(0);
    snippets.finish(machine, 0);
    CHECK(machine.get(Register::r0) == 11);
}

TEST_CASE("a fault names its cause, address and symbol") {
    struct FaultCase {
        const char* code;
        FaultKind kind;
        const char* message;
    };
    const std::vector<FaultCase> cases{
        {"nop & .word 0ffffffffh", FaultKind::illegal_instruction,
         "illegal instruction 0xffffffff, at 0x002ff801 (start0+1)"},
        {"brd start0 & nop & nop & rets", FaultKind::illegal_in_delay_slot,
         "'rets' is not allowed in a delay slot, at 0x002ff806 (start1+3)"},
        {"rpts 3 & idle", FaultKind::illegal_in_delay_slot,
         "'idle' is not allowed after 'rpts', at 0x002ff809 (start2+1)"},
        {"ldi *+ar0(16),r0", FaultKind::wild_read,
         "read of 0x00000010, where there is no memory, at 0x002ff80b (start3)"},
        {"ldpk 30h & sti r0,@1000h", FaultKind::wild_write,
         "write to 0x00301000, where there is no memory, at 0x002ff80e (start4+1)"},
        {"bu r0", FaultKind::wild_fetch, "jump to 0x00000000, where there is no memory, after 0x002ff810 (start5)"},
        {"bu sp", FaultKind::wild_fetch, "jump to 0x002ffe00, where there is no program, after 0x002ff812 (start6)"},
        {"ldpk 10h & stik 1,@0a0h", FaultKind::unsupported,
         "DMA is not emulated: write to 0x001000a0, at 0x002ff815 (start7+1)"},
        {"ldpk 10h & ldi @41h,r0", FaultKind::port_stall,
         "the processor waits for ever to read the empty port FIFO at 0x00100041, at 0x002ff818 (start8+1)"},
        {"swi", FaultKind::unsupported, "'swi' is not emulated, at 0x002ff81a (start9)"},
    };
    const Snippets snippets(code_of(cases));
    for (std::size_t index = 0; index < cases.size(); ++index) {
        Machine machine = snippets.machine(index);
        const auto fault = machine.run_until(100);
        REQUIRE(fault);
        CHECK(fault->kind == cases[index].kind);
        CHECK(fault->message == cases[index].message);
        CHECK(machine.run_until(200)->cycle == fault->cycle);
    }
}

TEST_CASE("an image must be a linked C4x program that fits") {
    using Catch::Contains;
    std::string bytes = link_program({" nop\n .sect \".slow\"\n .word 1, 2"});
    CHECK_THROWS_WITH(Machine(c40::read_coff(bytes), {{slow_memory, 1, 0}}),
                      "section .slow (2 words at 0x00400000) does not fit: there is no memory at 0x00400001");
    CHECK_THROWS_WITH(c40::read_coff(""), "not a TI COFF file");
    CHECK_THROWS_WITH(c40::read_coff(bytes.substr(0, bytes.size() / 2)), Contains("cut short"));
    bytes[18] = 0;
    CHECK_THROWS_WITH(c40::read_coff(bytes), Contains("object file"));
    bytes[20] = 0x44;
    CHECK_THROWS_WITH(c40::read_coff(bytes), Contains("another processor"));
}

TEST_CASE("a damaged image is refused or runs to an orderly end") {
    const std::string original = compiled_bodies();
    std::mt19937 random(40);
    int refused = 0;
    int faulted = 0;
    for (int round = 0; round < 600; ++round) {
        std::string bytes = original;
        for (int change = 0; change < 4; ++change) {
            bytes[random() % bytes.size()] = static_cast<char>(random());
        }
        try {
            Machine machine = machine_for(c40::read_coff(bytes));
            if (machine.run_until(20'000)) {
                ++faulted;
            } else {
                REQUIRE(machine.cycle() >= 20'000);
            }
        } catch (const c40::ImageError&) {
            ++refused;
        }
    }
    CHECK(refused > 0);
    CHECK(faulted > 0);
}

} // namespace
} // namespace surely::test
