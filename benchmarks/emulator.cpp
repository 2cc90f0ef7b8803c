// The emulator's speed on loops of three kinds. The programs are given as words, so that no assembler is needed.
#include "benchmarks/measure.hpp"
#include "emulator/machine.hpp"

#include <cstdlib>

namespace {

using namespace surely;

constexpr c40::Address on_chip = 0x2FF800;
constexpr c40::Address external = 0x300000;
constexpr c40::Cycle one_second = 20'000'000; // at 40 MHz

const std::vector<c40::Word> integer_loop{
    0x08400001, // ldi   *+ar0(1), r0
    0x02010000, // addi  r0, r1
    0x340201FD, // lsh3  -3, r1, r2
    0x1A810002, // xor   r2, r1
    0x15410002, // sti   r1, *+ar0(2)
    0x62000002, // call  the subroutine
    0x04E10007, // cmpi  7, r1
    0x6A00FFF8, // bu    the start
    0x0F210000, // push  r1
    0x0E230000, // pop   r3
    0x78800000, // rets
};

const std::vector<c40::Word> filter_loop{
    0x07628000, // ldf   0.0, r2
    0x13FB003F, // rpts  63
    0x80103130, // mpyf3 *ar0++(1)%, *ar1++(1)%, r0 || addf3 r0, r2, r2
    0x60FFFFFC, // br    the start
};

const std::vector<c40::Word> idle_loop{
    0x06000000, // idle
    0x60FFFFFE, // br    the start
    0x78000000, // reti
};

c40::Machine machine_running(const std::vector<c40::Word>& words, c40::Address origin) {
    const c40::Section text{".text", origin, origin, static_cast<std::uint32_t>(words.size()), words};
    c40::Machine machine({origin, {text}, {}}, {{external, 0x10000, 1}});
    machine.set(c40::Register::ar0, origin + 0x400);
    machine.set(c40::Register::ar1, origin + 0x500);
    machine.set(c40::Register::sp, origin + 0x600);
    machine.set(c40::Register::bk, 64);
    return machine;
}

double seconds_to_run(c40::Machine& machine, c40::Cycle cycles) {
    const double start = bench::cpu_seconds();
    if (const auto fault = machine.run_until(machine.cycle() + cycles)) {
        fmt::print(stderr, "{}\n", fault->message);
        std::exit(EXIT_FAILURE);
    }
    return bench::cpu_seconds() - start;
}

void measure_loop(std::string_view what, const std::vector<c40::Word>& words, c40::Address origin) {
    c40::Machine machine = machine_running(words, origin);
    std::vector<double> rates;
    std::vector<double> times;
    for (int round = 0; round < 5; ++round) {
        const std::int64_t before = machine.instructions();
        times.push_back(seconds_to_run(machine, one_second));
        rates.push_back(static_cast<double>(machine.instructions() - before) / times.back() / 1e6);
    }
    bench::print_at_least(fmt::format("emulator: {}", what), bench::median(rates), 50, "M instr/s");
    bench::print_at_most("  a busy second at 40 MHz", bench::median(times), 1, "s");
}

void measure_idle() {
    constexpr c40::Address timer = 0x100020;
    c40::Machine machine = machine_running(idle_loop, on_chip);
    machine.set(c40::Register::ivtp, on_chip + 0x200);
    machine.poke(on_chip + 0x202, on_chip + 2);
    machine.set(c40::Register::iie, 1);
    machine.poke(timer + 8, 10'000);
    machine.poke(timer, 0x2C0);
    bench::print_figure("emulator: an idle second with a 1 ms tick", seconds_to_run(machine, 1000 * one_second), "ms");
}

} // namespace

int main() {
    measure_loop("integer code with calls, on chip", integer_loop, on_chip);
    measure_loop("the same in external memory", integer_loop, external);
    measure_loop("FIR filter (parallel float multiply and add)", filter_loop, on_chip);
    measure_idle();
}
