// The rules of docs/emulator.md, one by one.
#include "tests/emulator/program.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace surely::test {
namespace {

using c40::Cycle;
using c40::Machine;
using c40::Register;
using c40::Word;

struct TimingCase {
    const char* code;
    Cycle cycles;
};

/// AR0 points into the other on-chip block, AR1 to the local bus, AR2 to the global bus, AR3 to memory with two wait
/// states, AR4 into the code's own block and AR5 at timer 0.
void check_cycles(const std::vector<TimingCase>& cases) {
    const Snippets snippets(code_of(cases), "back: rets & vector: .word back");
    for (std::size_t index = 0; index < cases.size(); ++index) {
        INFO(cases[index].code);
        Machine machine = snippets.machine(index);
        machine.set(Register::ar0, scratch);
        machine.set(Register::ar1, local_memory + 0x800);
        machine.set(Register::ar2, global_memory);
        machine.set(Register::ar3, slow_memory + 0x800);
        machine.set(Register::ar4, scratch - 2);
        machine.set(Register::ar5, 0x100020);
        machine.set(Register::dp, scratch >> 16);
        machine.set(Register::tvtp, snippets.address("vector"));
        snippets.finish(machine, index);
        CHECK(machine.cycle() == cases[index].cycles);
    }
}

TEST_CASE("cycles of branches and repeats") {
    check_cycles({
        {"mpyf3 *ar0,r1,r0 & mpyi r0,r0", 2},
        {"br t1 & t1:", 4},
        {"bz t2 & t2:", 4},
        {"bud t3 & nop & nop & nop & t3:", 4},
        {"bzaf t4 & nop & nop & nop & t4:", 4},
        {"call back", 8},
        {"callu back", 9},
        {"trap 0", 9},
        {"rpts 9 & nop", 14},
        {"ldi 9,rc & rptb t5 & nop & t5: nop", 25},
        {"ldi 9,rc & rptbd t6 & nop & nop & nop & nop & t6: nop", 25},
    });
}

TEST_CASE("cycles of register conflicts") {
    check_cycles({
        {"ldi 0,ar7 & ldi *ar0,r0", 4},
        {"ldi 0,ir0 & nop & ldi *ar0,r0", 4},
        {"ldi 0,bk & nop & nop & ldi *ar0,r0", 4},
        {"lda 0,ar7 & ldi *ar0,r0", 3},
        {"ldi ar7,r0 & ldi *ar0,r0", 3},
        {"ldi ir0,r0 & ldi *ar0,r0", 2},
        {"ldi *ar0++,r0 & ldi *ar0++,r0", 2},
        {"ldi 0,ar7 & push r0 & ldi @0fc00h,r0", 3},
        {"ldi 2fh,dp & ldi @0fc00h,r0", 4},
        {"ldpk 2fh & ldi @0fc00h,r0", 3},
        {"addi 1,sp & push r0", 4},
        {"push r0 & pop r0 & push r0", 3},
        {"ldi 0,ar7 & dbu ar7,u1 & u1:", 7},
    });
}

TEST_CASE("cycles of memory and buses") {
    check_cycles({
        {"sti r0,*ar0 & || sti r0,*+ar0(1)", 1},
        {"sti r0,*ar4 & || sti r0,*+ar4(1)", 2},
        {"rpts 9 & addi3 *ar4,*ar4,r0", 15},
        {"ldi *+ar5(4),r0 & sti r0,*+ar5(8)", 3},
        {"ldi *ar1,r0 & ldi *ar1,r0", 2},
        {"addi3 *ar1,*ar1,r0", 2},
        {"addi3 *ar1,*ar2,r0", 1},
        {"ldi *ar3,r0", 3},
        {"sti r0,*ar1 & sti r0,*ar1 & sti r0,*ar1", 5},
        {"sti r0,*ar1 & sti r0,*ar2 & sti r0,*ar1", 3},
        {"sti r0,*ar1 & ldi *ar1,r0", 4},
        {"sti r0,*ar3 & sti r0,*ar3", 5},
        {".sect \".local\" & nop & ldi *ar2,r0", 2},
        {".sect \".local\" & ldi *ar1,r0", 2},
        {".sect \".local\" & sti r0,*ar1 & nop", 5},
        {".sect \".slow\" & nop & nop", 6},
        {".sect \".slow\" & br v1 & v1:", 8},
        {".sect \".slow\" & bzaf v2 & nop & nop & nop & v2:", 12},
        {".sect \".slow\" & rpts 9 & nop", 8 + 3 + 9},
        // With the cache on, only the first pass waits; frozen, it learns nothing.
        {".sect \".slow\" & ldi 800h,st & ldi 9,rc & rptb v3 & nop & v3: nop", 14 + 6 + 18},
        {".sect \".slow\" & ldi 0c00h,st & ldi 9,rc & rptb v4 & nop & v4: nop", 14 + 60},
        // A loop of six segments pushes each out of the cache before it comes round again.
        {".sect \".slow\" & ldi 800h,st & ldi 1,rc & rptb v5 & .rept 191 & nop & .endr & v5: nop", 14 + 2 * 192 * 3},
    });
}

constexpr c40::Address timer0 = 0x100020;
constexpr c40::Address timer1 = 0x100030;
constexpr Cycle latency = 8;

/// Runs one snippet with every vector leading to a handler of its own that only returns.
class Interrupted {
public:
    explicit Interrupted(const std::string& code)
        : snippets_({code}, "handlers: .rept 44 & reti & .endr"), machine(snippets_.machine(0)) {
        machine.set(Register::ivtp, scratch);
        for (Word vector = 0; vector < 44; ++vector) {
            machine.poke(scratch + vector, snippets_.address("handlers") + vector);
            machine.on_execute(snippets_.address("handlers") + vector, [this, vector] {
                entries += fmt::format("{}{:x}@{}", entries.empty() ? "" : " ", vector, machine.cycle());
            });
        }
    }

    void start_timer(c40::Address timer, Word period, Word control = 0x2C0) {
        machine.poke(timer + 8, period);
        machine.poke(timer, control);
        machine.set(Register::iie, 0x80000001);
    }

    /// Each handler entered, as "vector@cycle".
    std::string run_until(Cycle end) {
        REQUIRE_FALSE(machine.run_until(end));
        return entries;
    }

private:
    Snippets snippets_;

public:
    Machine machine;
    std::string entries;
};

const std::string idle_loop = "sleep: idle & br sleep";

TEST_CASE("timers") {
    Interrupted idle(idle_loop);
    SECTION("interrupt every two cycles a count, and idle time is skipped") {
        idle.start_timer(timer0, 500);
        idle.start_timer(timer1, 1200);
        CHECK(idle.run_until(3100) == "2@1008 2@2008 2b@2408 2@3008");
        CHECK(idle.machine.cycle() == 3100);
        CHECK(idle.machine.instructions() == 1 + 4 * 3);
        CHECK(idle.machine.idle_cycles() == 3100 - 1 - 4 * (latency + 4 + 4 + 1));
        CHECK(idle.machine.peek(timer0 + 4) == 50);
    }
    SECTION("half as often in clock mode") {
        idle.start_timer(timer0, 100, 0x3C0);
        CHECK(idle.run_until(1100) == "2@208 2@608 2@1008");
    }
    SECTION("hold and resume") {
        idle.start_timer(timer0, 100);
        idle.machine.at(50, [&] { idle.machine.poke(timer0, 0x200); });
        idle.machine.at(1050, [&] { idle.machine.poke(timer0, 0x280); });
        CHECK(idle.run_until(1300) == "2@1208");
    }
    SECTION("a counter above the period goes round") {
        idle.start_timer(timer0, 100);
        idle.machine.at(100, [&] { idle.machine.poke(timer0 + 8, 20); });
        const Cycle match = 2 * ((Cycle{1} << 32) + 20);
        CHECK(idle.run_until(match + 30) == fmt::format("2@{}", match + latency));
    }
}

TEST_CASE("pins, ports and the order of interrupts") {
    Interrupted idle(idle_loop);
    Machine& machine = idle.machine;
    SECTION("an edge is latched once, and only on an interrupt pin") {
        machine.set(Register::iif, 0x0890);
        machine.at(100, [&] {
            for (const int pin : {1, 1, 2}) {
                machine.pulse_pin(pin);
            }
        });
        CHECK(idle.run_until(500) == "4@108");
    }
    SECTION("a level interrupts for as long as it is held") {
        machine.set(Register::iif, 0xB);
        machine.at(100, [&] { machine.hold_pin(0, true); });
        machine.at(130, [&] { machine.hold_pin(0, false); });
        CHECK(idle.run_until(500) == "3@108 3@120 3@132");
    }
    SECTION("the lowest vector goes first") {
        machine.set(Register::iie, 0x80000001);
        machine.at(100, [&] { machine.set(Register::iif, 0x8101D000); });
        CHECK(idle.run_until(500) == "1@108 2@120 6@132 2b@144");
    }
    SECTION("a port asks while it holds a word, and holds eight") {
        machine.set(Register::iie, 1U << (2 + 4 * 3));
        machine.at(100, [&] { machine.send_to_port(3, 1); });
        CHECK(idle.run_until(125) == "1a@108 1a@120");
        for (Word word = 2; word <= 9; ++word) {
            CHECK(machine.send_to_port(3, word) == (word <= 8));
        }
    }
}

TEST_CASE("what an interrupt waits for") {
    const auto [code, expected] = GENERATE(table<std::string, std::string>({
        {"or 2000h,st & nop & nop", "3@10"},
        {"or 2000h,st & br w & w: nop", "3@13"},
        {"or 2000h,st & bzd w & nop & nop & nop & w: nop", "3@13"},
        {"or 2000h,st & rpts 99 & nop", "3@113"},
        {"or 2000h,st & rptb w & nop & w: nop", "3@13"},
        {"or 2000h,st & andn 2000h,st & rpts 9 & nop & or 2000h,st", "3@25"},
    }));
    INFO(code);
    Interrupted program(code + " & " + idle_loop);
    program.machine.set(Register::iif, 0x9);
    program.machine.at(2, [&] { program.machine.pulse_pin(0); });
    CHECK(program.run_until(500) == expected);
}

TEST_CASE("a delay loop that is hurried ends as one that is stepped through") {
    const std::string section = GENERATE("", ".sect \".slow\" & ");
    const std::string code = section + "or 2000h,st & ldi 3001,ar0 & delay: dbu ar0,delay & " + idle_loop;
    Interrupted hurried(code);
    Interrupted stepped(code);
    stepped.machine.on_execute(c40::find_symbol(stepped.machine.image(), "delay").value(), [] {});
    hurried.start_timer(timer0, 333);
    stepped.start_timer(timer0, 333);
    for (Cycle end = 1; end < 40'000; end += 1009) {
        REQUIRE(hurried.run_until(end) == stepped.run_until(end));
        REQUIRE(hurried.machine.cycle() == stepped.machine.cycle());
        REQUIRE(hurried.machine.instructions() == stepped.machine.instructions());
        REQUIRE(hurried.machine.get(Register::ar0) == stepped.machine.get(Register::ar0));
    }
}

TEST_CASE("a return from an interrupt restores GIE from PGIE") {
    Interrupted masked("spin: br spin");
    masked.machine.at(4, [&] { masked.machine.pulse_nmi(); });
    CHECK(masked.run_until(100) == "1@12");
    CHECK((masked.machine.get(Register::st) & c40::status::interrupts_enabled) == 0);
    CHECK(masked.machine.get(Register::sp) == stack_base);
}

TEST_CASE("a port stalls the processor until the far end acts") {
    const Snippets snippets({"ldhi 10h,ar0 & or 51h,ar0 & ldi *ar0++,r0 & rpts 8 & sti r0,*ar0 & ldi *-ar0(2),r1"});
    Machine machine = snippets.machine(0);
    machine.at(1000, [&] { machine.send_to_port(1, 77); });
    machine.at(2000, [&] { CHECK(machine.receive_from_port(1) == 77); });
    snippets.finish(machine, 0);
    CHECK(machine.cycle() == 2003);
    CHECK(machine.get(Register::r1) == 15 << 5);
}

} // namespace
} // namespace surely::test
