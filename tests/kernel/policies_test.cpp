// Time, budgets and what follows when a task breaks its contract.
#include "tests/kernel/rig.hpp"
#include "tests/support/catch.hpp"

#include <cmath>

namespace surely::test {
namespace {

using Catch::Contains;
using Numbers = std::vector<int>;

bool has_share(Duration cpu, Duration whole, double share) {
    return std::abs(ratio(cpu, whole) - share) < 0.01;
}

TEST_CASE("jobs run from the start to the end, on the first tick at or after each arrival") {
    const RigRun run = run_rig(
        rig_model("tick: 5", "tasks: [{name: a, period: 33, wcet: 1, start: 2, end: 200, entry: note_time}]"), 300_ms);
    // Arrivals at 2, 35, 68, 101, 134 and 167 ms; the one at 200 ms is not before the end.
    CHECK(run.trail == Numbers{1, 7, 14, 21, 27, 34});
    CHECK(run.ok);
}

TEST_CASE("a first job of 25 ms, on a budget of 10 ms in every 20, meets each policy") {
    const auto [policy, counters] = GENERATE(table<std::string, Numbers>({
        {"defer", {8, 1, 2, 2}},  // it takes three budgets, and the places of two jobs
        {"demote", {9, 1, 1, 1}}, // it ends at 25 ms in an empty class, past one release
        {"abort", {9, 0, 1, 1}},
        {"terminate", {0, 0, 1, 0}},
    }));
    INFO(policy);
    const RigRun run = run_rig(
        rig_model("scheduler: sim", "tasks:\n- {name: a, period: 20, wcet: 10, entry: first_is_long, on_overrun: " +
                                        policy + "}\n- {name: b, period: 40, wcet: 1}"),
        199_ms);
    CHECK(run.counters[0] == counters);
    CHECK(run.tasks[0].jobs == counters[0]);
    CHECK(run.tasks[0].broken);
    CHECK(run.counters[1] == Numbers{5, 0, 0, 0});
    CHECK_FALSE(run.tasks[1].broken);
}

TEST_CASE("under co a job that overruns by several periods loses no release") {
    const RigRun run =
        run_rig(rig_model("tick: 1", "tasks: [{name: a, period: 10, wcet: 1, entry: first_is_long}]"), 99_ms);
    CHECK(run.counters[0] == Numbers{10, 2, 0, 0});
    CHECK(run.tasks[0].misses == 2);
    CHECK_THAT(run.warnings.at(0), Contains("'a' ran for 25"));
}

TEST_CASE("handlers are told which side broke the contract") {
    SECTION("an overrun is the task's fault, and so is the miss that follows") {
        const Model model = rig_model("scheduler: sim", R"(tasks:
- {name: other, period: 50, wcet: 1}
- {name: a, period: 20, wcet: 15, entry: first_is_long, handler: note_violation})");
        CHECK(run_rig(model, 100_ms).trail == Numbers{101});
    }
    SECTION("under demote the handler runs in the job's place") {
        const Model model = rig_model(
            "scheduler: sim",
            "tasks: [{name: a, period: 10, wcet: 1, entry: spin, on_overrun: demote, handler: note_violation}]");
        const RigRun run = run_rig(model, 29_ms);
        CHECK(run.trail == Numbers{100, 100, 100});
        CHECK(run.tasks[0].cpu < 3100_us);
    }
    SECTION("a miss within the budget is the system's") {
        const std::string on_miss = GENERATE("continue", "abort");
        const RigRun run = run_rig(rig_model("scheduler: sim, handler: note_violation", R"(tasks:
- {name: high, period: 20, wcet: 8}
- {name: a, period: 20, deadline: 10, wcet: 4, guarantee: best-effort, on_miss: )" + on_miss +
                                                                                            "}"),
                                   39_ms);
        CHECK(run.trail == Numbers{201, 201});
        CHECK(run.counters[1] == (on_miss == "abort" ? Numbers{0, 2, 0, 2} : Numbers{2, 2, 0, 0}));
        CHECK((run.tasks[1].cpu < 4_ms) == (on_miss == "abort"));
    }
}

TEST_CASE("a program gets its share of each period and no more") {
    const std::string scheduler = GENERATE("co", "sim");
    const RigRun run = run_rig(
        rig_model("scheduler: " + scheduler, "tasks: [{name: a, kind: program, period: 10, wcet: 3, entry: spin}]"),
        100_ms);
    CHECK(run.tasks[0].jobs == 10);
    CHECK(run.tasks[0].cpu >= 30_ms);
    CHECK(has_share(run.tasks[0].cpu, run.duration, 0.3));
    CHECK(run.ok);
}

TEST_CASE("a sliced task runs a piece at a time, above a faster one") {
    const std::string scheduler = GENERATE("co", "sim");
    const RigRun run = run_rig(rig_model("scheduler: " + scheduler, R"(tasks:
- {name: sliced, period: 40, wcet: 8, slices: 4}
- {name: fast, period: 20, wcet: 5})"),
                               200_ms);
    CHECK(run.ok);
    CHECK(run.counters[0] == Numbers{5, 0, 0, 0});
    // The fourth piece arrives at 30 ms, and `fast` waits for one piece of 2 ms.
    CHECK(floor_div(*run.tasks[0].max_response + 100_us, 1_ms) == 32);
    CHECK(floor_div(*run.tasks[1].max_response, 1_ms) == 7);
}

TEST_CASE("normal processes share by weight, and a class waits for the one above") {
    const RigRun run = run_rig(rig_model("tick: 1", R"(tasks:
- {name: job, period: 4, wcet: 1.6}
- {name: one, guarantee: best-effort, end: 300}
- {name: three, guarantee: best-effort, weight: 3, end: 300}
- {name: beneath, guarantee: best-effort, class: 2})"),
                               500_ms);
    CHECK(has_share(run.tasks[1].cpu, run.tasks[1].cpu + run.tasks[2].cpu, 0.25));
    CHECK(has_share(run.tasks[3].cpu, run.duration, 0.6 * 0.4 - 0.005));
}

TEST_CASE("a flooded source is held to its period") {
    const Model model =
        rig_model("scheduler: sim, tick: 1, overheads: [{name: link, period: 2, wcet: 0.1, source: port2}]", R"(tasks:
- {name: asked, kind: sporadic, source: pin1, period: 5, wcet: 1}
- {name: low, period: 20, wcet: 13})");
    RunOptions options{.kernel = {.first_tick = GENERATE(0U, 0x7FFF'FFC0U, 0xFFFF'FFC0U)}};
    if (GENERATE(false, true)) {
        options.stimuli = {{{InterruptSource::Kind::pin, 1}, 3_us}, {{InterruptSource::Kind::port, 2}, 3_us}};
    }
    const RigRun run = run_rig(model, 99_ms, {}, options);
    CHECK(run.ok);
    CHECK(run.tasks[1].granted == Guarantee::sure);
    CHECK(run.tasks[0].jobs == 20);
    CHECK(run.reservations[0].interrupts == 50);
}

TEST_CASE("what halts the processor names the task") {
    const auto [entry, words] = GENERATE(table<std::string, std::string>({
        {"deep_job", "The stack of task 'culprit' overflowed"},
        {"recurse", "The stack of task 'culprit' overflowed"},
        {"wild_write", "in task 'culprit': write to 0x00000010"},
    }));
    const RigRun run = run_rig(rig_model("scheduler: sim, handler: note_violation", R"(tasks:
- {name: first, period: 5, wcet: 1}
- {name: culprit, period: 10, wcet: 1, stack: 16, entry: )" + entry + "}"),
                               50_ms);
    CHECK_FALSE(run.ok);
    CHECK_THAT(run.fault, Contains(words));
    CHECK(run.trail == (entry == "wild_write" ? Numbers{} : Numbers{801}));
}

TEST_CASE("a run says when a task held back the tick") {
    const RigRun run =
        run_rig(rig_model("tick: 1", "tasks: [{name: a, period: 10, wcet: 2, entry: long_repeat}]"), 20_ms);
    CHECK_THAT(run.warnings.at(0), Contains("'a' held back the tick"));
}

} // namespace
} // namespace surely::test
