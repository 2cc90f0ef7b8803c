// Cases whose results are derived by hand. Times are in nanoseconds unless they carry a unit.
#include "analyzer/analysis.hpp"

#include "tests/analyzer/analysis/models.hpp"
#include "tests/support/catch.hpp"

namespace surely::analysis_test {
namespace {

using Times = std::vector<std::optional<Duration>>;
constexpr std::nullopt_t unbounded = std::nullopt;

Times written_responses(const Model& model, const TargetCosts& costs = {}) {
    Times times;
    for (const TaskResult& result : analyze(model, costs).tasks) {
        CHECK(result.as_written.response.exact);
        times.push_back(result.as_written.response.time);
    }
    return times;
}

Task using_locks(std::int64_t wcet, std::int64_t period, std::vector<ResourceUse> uses) {
    Task task = periodic(wcet, period);
    task.uses = std::move(uses);
    return task;
}

Model inheriting(std::vector<Task> tasks) {
    Model model = model_of(std::move(tasks));
    model.platform.locking = Locking::inheritance;
    return model;
}

} // namespace

TEST_CASE("a conference in which sure, maybe and best-effort all occur") {
    const auto task = [](const char* name, Duration period, Duration wcet, Duration typical, Guarantee guarantee) {
        return Task{.name = name, .period = period, .wcet = wcet, .typical = typical, .guarantee = guarantee};
    };
    using enum Guarantee;
    Model model = model_of({task("audio", 10_ms, 2_ms, 2_ms, sure), task("pointer", 20_ms, 8_ms, 1_ms, maybe),
                            task("video", 40_ms, 16_ms, 10_ms, sure), task("preview", 50_ms, 20_ms, 6_ms, sure),
                            task("archive", 100_ms, 45_ms, 45_ms, maybe)});
    model.platform.overheads.push_back({"irq", 1_ms, 50_us});
    CHECK(written_responses(model) == Times{2150_us, 12650_us, unbounded, unbounded, unbounded});

    const Analysis analysis = analyze(model);
    const std::vector granted{sure, maybe, sure, maybe, best_effort};
    const std::vector<std::optional<std::size_t>> ranks{1, 3, 2, 4, std::nullopt};
    const Times worst{2150_us, unbounded, 23200_us, unbounded, unbounded};
    const Times typical{2150_us, 15800_us, 14750_us, 25300_us, unbounded};
    for (std::size_t index = 0; index < granted.size(); ++index) {
        CAPTURE(index);
        CHECK(analysis.tasks[index].granted == granted[index]);
        CHECK(analysis.tasks[index].rank == ranks[index]);
        CHECK(analysis.tasks[index].response.time == worst[index]);
        CHECK(analysis.tasks[index].typical_response.time == typical[index]);
    }
    CHECK_FALSE(analysis.ok);
    CHECK(analysis.utilization == Approx(1.9));
    CHECK(analysis.tasks[3].reason == "Not sure: its worst-case response would be unbounded, since it and the work "
                                      "above it need 105% of the processor.");
    // At its own priority it is above the lower band. Beneath that, 5 + 20 + 25 + 5 + 12 + 45 per cent are needed.
    CHECK_THAT(analysis.tasks[4].reason,
               Catch::StartsWith("Not maybe: at its own priority, the typical response of '") &&
                   Catch::EndsWith("; beneath the sure tasks, its typical response would be unbounded, since it and "
                                   "the work above it need 112% of the processor."));
}

TEST_CASE("utilisation of exactly 1 is bounded") {
    Model model = model_of({periodic(1, 2), periodic(2, 5), periodic(1, 10)});
    CHECK(written_responses(model) == Times{1_ns, 4_ns, 10_ns});
    CHECK(analyze(model).ok);
    // The busy window now never ends. The tasks above leave only the last unit of each ten.
    model.tasks[2].blocking = 1_ns;
    CHECK(written_responses(model)[2] == 20_ns);
    model.tasks[2].jitter = 3_ns;
    CHECK(written_responses(model)[2] == 23_ns);
}

TEST_CASE("utilisation above 1 is unbounded, and the reason says why") {
    const Analysis analysis = analyze(model_of({periodic(3, 4), periodic(2, 5)}));
    CHECK(analysis.tasks[0].granted == Guarantee::sure);
    CHECK(analysis.tasks[1].granted == Guarantee::best_effort);
    CHECK(analysis.tasks[1].as_written.response.time == unbounded);
    CHECK_THAT(analysis.tasks[1].reason, Catch::Contains("need 115% of the processor"));
}

TEST_CASE("a response includes the task's own jitter") {
    Model model = model_of({periodic(6, 10)});
    model.tasks[0].jitter = 5_ns;
    CHECK(written_responses(model) == Times{11_ns});
    CHECK(analyze(model).tasks[0].reason ==
          "Not sure: its worst-case response would be 11 ns, past its deadline of 10 ns. "
          "Not maybe: its typical response would be 11 ns, past its deadline of 10 ns.");
}

TEST_CASE("a wcet above the deadline is a reason, not an error") {
    Model model = model_of({periodic(6, 10)});
    model.tasks[0].deadline = 5_ns;
    model.tasks[0].typical = 4_ns;
    const TaskResult result = analyze(model).tasks[0];
    CHECK(result.granted == Guarantee::maybe);
    CHECK(result.reason == "Not sure: a worst-case job takes 6 ns, more than its deadline of 5 ns.");
}

TEST_CASE("the more important task is kept, and the reason names it") {
    Model model = model_of({periodic(2, 5), periodic(4, 7)});
    model.tasks[1].importance = 1;
    const Analysis analysis = analyze(model);
    CHECK(analysis.tasks[1].granted == Guarantee::sure);
    CHECK_THAT(
        analysis.tasks[0].reason,
        Catch::StartsWith("Not sure: the worst-case response of 't1' would be 8 ns, past its deadline of 7 ns."));
}

TEST_CASE("reversed priorities are analysed as written, with a warning") {
    Model model = in_given_order({periodic(3, 40), periodic(2, 20), periodic(1, 10)});
    CHECK(written_responses(model) == Times{3_ns, 5_ns, 6_ns});
    REQUIRE(analyze(model).warnings.size() == 1);
    CHECK_THAT(analyze(model).warnings[0].message, Catch::Contains("priority_direction"));
    model.platform.priority_direction = PriorityDirection::smaller_first;
    CHECK(written_responses(model) == Times{6_ns, 3_ns, 1_ns});
    CHECK(analyze(model).warnings.empty());
}

TEST_CASE("a C40 model without the kernel's costs gets a warning") {
    Model model = model_of({periodic(1'000, 10'000)});
    model.platform.cpu = Cpu::c40;
    CHECK(analyze(model).warnings.size() == 1);
    CHECK(analyze(model, {.tick = 10_us}).warnings.empty());
}

TEST_CASE("a normal process blocks, and a disabled task does not") {
    Model model = model_of({using_locks(2, 10, {{"log", 1_ns}}), using_locks(9, 10, {{"log", 9_ns}}),
                            Task{.uses = {{"log", 4_ns}}, .guarantee = Guarantee::best_effort}});
    model.tasks[1].enabled = false;
    const Analysis analysis = analyze(model);
    CHECK(analysis.ok);
    CHECK(analysis.tasks[0].response.time == 6_ns);
    CHECK(analysis.utilization == Approx(0.2));
    REQUIRE(analysis.resources.size() == 1);
    CHECK(analysis.resources[0].rank == 1);
    CHECK(analysis.resources[0].users == std::vector<std::size_t>{0, 2});
}

TEST_CASE("inheritance passes through nested locks") {
    Model model = inheriting({using_locks(1, 100, {{"a", 1_ns}}), using_locks(9, 200, {{"a", 5_ns}, {"b", 2_ns, "a"}}),
                              using_locks(9, 300, {{"b", 7_ns}})});
    CHECK(analyze(model).tasks[0].blocking == 12_ns);
    model.platform.locking = Locking::ceiling;
    CHECK(analyze(model).tasks[0].blocking == 5_ns);
}

TEST_CASE("a task that can deadlock, or wait on one, gets no guarantee") {
    Model model = inheriting({using_locks(1, 100, {{"outer", 1_ns}}), periodic(1, 150),
                              using_locks(9, 200, {{"outer", 6_ns}, {"a", 5_ns, "outer"}, {"b", 2_ns, "a"}}),
                              Task{.uses = {{"b", 5_ns}, {"a", 2_ns, "b"}}, .guarantee = Guarantee::best_effort}});
    const Analysis analysis = analyze(model);
    CHECK(analysis.tasks[0].granted == Guarantee::best_effort);
    CHECK(analysis.tasks[1].granted == Guarantee::sure);
    CHECK(analysis.tasks[2].granted == Guarantee::best_effort);
    CHECK_THAT(analysis.tasks[0].reason, Catch::Contains("'outer'") && Catch::Contains("deadlock"));
    CHECK(analysis.warnings.size() == 1);
    model.platform.locking = Locking::ceiling;
    CHECK(analyze(model).ok);
}

TEST_CASE("slices lift a slow task above a faster one") {
    Model model = model_of({periodic(5, 20), periodic(12, 60)});
    model.tasks[1].slices = 4;
    // Slices of 3 every 15: the last arrives at 45. The other task waits for one of them.
    CHECK(written_responses(model) == Times{8_ns, 48_ns});
    CHECK(analyze(model).tasks[1].rank == 1);

    SECTION("a short job fills its first slices") {
        model.tasks[1].typical = 5_ns;
        CHECK(analyze(model).tasks[1].typical_response.time == 18_ns);
        CHECK(analyze(model).tasks[0].typical_response.time == 8_ns);
    }
    SECTION("a slice may have to finish a section") {
        model.tasks[1].nonpreemptive = 2_ns;
        CHECK(written_responses(model) == Times{10_ns, 50_ns});
    }
    SECTION("the deadline is the whole job's") {
        model.tasks[1].deadline = 47_ns;
        CHECK_FALSE(admits_all(model));
    }
}

TEST_CASE("the utilisation tests, each where its assumptions hold") {
    Model model = model_of({periodic(1, 2), periodic(1, 3)});
    std::vector<UtilizationTest> tests = analyze(model).tests;
    REQUIRE(tests.size() == 3);
    CHECK(tests[0].bound == Approx(0.828427));
    CHECK(tests[0].value == Approx(5.0 / 6));
    CHECK_FALSE(tests[0].passes);
    CHECK(tests[1].value == Approx(2));
    CHECK(tests[1].passes);

    // Two chains, 2 | 8 and 3 | 6, though 2 also divides 6.
    tests = analyze(model_of({periodic(1, 200), periodic(1, 300), periodic(1, 600), periodic(400, 800)})).tests;
    CHECK(tests[2].bound == Approx(0.828427));
    CHECK(analyze(model_of({periodic(1, 2), periodic(1, 4), periodic(2, 8)})).tests[2].passes);

    model.tasks[1].deadline = 2_ns;
    tests = analyze(model).tests;
    CHECK_FALSE(tests[0].applies);
    CHECK(tests[0].note == "'t1' has a deadline before the end of its period");
}

} // namespace surely::analysis_test
