// Small schedules, worked out by hand.
#include "analyzer/simulation/simulation.hpp"
#include "tests/analyzer/analysis/models.hpp"
#include "tests/support/catch.hpp"

namespace surely {
namespace {

using namespace analysis_test;

/// A character for each nanosecond: the index of the task that ran, or a dot.
std::string picture(const Model& model, std::int64_t length, std::vector<InjectedLoad> loads = {}) {
    std::string drawn(static_cast<std::size_t>(length), '.');
    const auto draw = [&](const Event& event) {
        if (event.kind == Event::Kind::run) {
            std::fill(drawn.begin() + event.start.ns(), drawn.begin() + event.end.ns(), '0' + event.actor.index);
        }
    };
    simulate(model, analyze_system(model), {.horizon = Duration(length), .loads = std::move(loads), .sink = draw});
    return drawn;
}

Task process(int normal_class, int weight) {
    return {.guarantee = Guarantee::best_effort, .normal_class = normal_class, .weight = weight};
}

TEST_CASE("a ceiling blocks at once, and inheritance only when the lock is wanted") {
    Model model = in_given_order({periodic(2, 50), periodic(2, 50), periodic(5, 50)});
    model.tasks[0].start = 2_ns;
    model.tasks[0].uses = {{"bus", 1_ns}};
    model.tasks[1].start = 1_ns;
    model.tasks[2].uses = {{"bus", 4_ns}};
    CHECK(picture(model, 10) == "222200112.");
    model.platform.locking = Locking::inheritance;
    CHECK(picture(model, 10) == "212220012.");
}

TEST_CASE("opposite nesting deadlocks under inheritance only") {
    Model model = in_given_order({periodic(4, 50), periodic(4, 50)});
    model.tasks[0].start = 1_ns;
    model.tasks[0].uses = {{"a", 3_ns}, {"b", 1_ns, "a"}};
    model.tasks[1].uses = {{"b", 3_ns}, {"c", 1_ns, "b"}, {"a", 1_ns, "b"}};
    CHECK_FALSE(simulate(model, analyze_system(model), {.horizon = 40_ns}).deadlocked);
    model.platform.locking = Locking::inheritance;
    model.tasks[1].normal_class = 2;
    model.tasks[1].uses[1].hold = 2_ns;
    model.tasks[1].uses[0].hold = 4_ns;
    CHECK(simulate(model, analyze_system(model), {.horizon = 40_ns}).deadlocked);
}

TEST_CASE("each overrun policy deals with a job that needs 5 of a budget of 2") {
    Model model = in_given_order({periodic(2, 8), periodic(2, 8)});
    const std::vector<InjectedLoad> wild{{.task = 0, .time = 5_ns, .until = 1_ns}};
    CHECK(picture(model, 24, wild) == "0000011.0011....0011....");
    model.platform.scheduler = Scheduler::sim;
    const auto [policy, expected] = GENERATE(table<OverrunPolicy, std::string>({
        {OverrunPolicy::defer, "0011....0011....011....."},
        {OverrunPolicy::demote, "0011000.0011....0011...."},
        {OverrunPolicy::abort, "0011....0011....0011...."},
        {OverrunPolicy::terminate, "0011....11......11......"},
    }));
    model.tasks[0].on_overrun = policy;
    CHECK(picture(model, 24, wild) == expected);
    const Simulation run = simulate(model, analyze_system(model), {.horizon = 24_ns, .loads = wild});
    CHECK(run.tasks[0].overruns == (policy == OverrunPolicy::defer ? 2 : 1));
    CHECK(run.tasks[1].misses == 0);
    CHECK(run.ok == (policy == OverrunPolicy::abort || policy == OverrunPolicy::terminate));
    if (policy == OverrunPolicy::defer) {
        CHECK(run.tasks[0].max_response == 17_ns);
    }
}

TEST_CASE("a late job is aborted or goes on, and every miss is counted") {
    Model model = in_given_order({periodic(3, 4), periodic(3, 8)});
    model.platform.scheduler = Scheduler::sim;
    model.tasks[1].guarantee = Guarantee::maybe;
    model.tasks[1].typical = 1_ns;
    SimulatedTask late = simulate(model, analyze_system(model), {.horizon = 48_ns}).tasks[1];
    CHECK(late.jobs == 4);
    CHECK(late.misses == 6);
    CHECK(late.max_response == 24_ns);
    model.tasks[1].on_miss = MissPolicy::abort;
    late = simulate(model, analyze_system(model), {.horizon = 48_ns}).tasks[1];
    CHECK(late.jobs == 0);
    CHECK(late.misses == 6);
    CHECK(late.dropped == 6);
}

TEST_CASE("normal processes take turns by weight, in the most urgent class") {
    Model model = model_of({periodic(1, 6), process(1, 3), process(1, 1), process(2, 1)});
    model.platform.quantum = 1_ns;
    CHECK(picture(model, 14) == "01112101121101");
}

TEST_CASE("slices, start, end and the tick place the work") {
    Model model = model_of({periodic(6, 12)});
    model.platform.scheduler = Scheduler::sim;
    model.tasks[0].slices = 3;
    CHECK(picture(model, 14) == "00..00..00..00");
    model = model_of({periodic(1, 5)});
    model.platform.tick = 3_ns;
    model.tasks[0].start = 1_ns;
    model.tasks[0].end = 16_ns;
    CHECK(picture(model, 22) == "...0..0.....0.........");
}

TEST_CASE("random times follow the model and the seed") {
    Model model = model_of({periodic(1000, 4000), periodic(1000, 4000)});
    model.tasks[0].typical = 300_ns;
    model.tasks[1].execution = {{100_ns, 0.9}, {1000_ns, 0.1}};
    const SystemAnalysis system = analyze_system(model);
    const auto run = [&](std::uint64_t seed) {
        return simulate(model, system, {.horizon = 80_ms, .times = ExecutionTimes::random, .seed = seed});
    };
    const Simulation first = run(1);
    CHECK(ratio(first.tasks[0].cpu, 20_us) == Approx(300).epsilon(0.03));
    CHECK(ratio(first.tasks[1].cpu, 20_us) == Approx(190).epsilon(0.03));
    CHECK(run(1).idle == first.idle);
    CHECK(run(2).idle != first.idle);
}

} // namespace
} // namespace surely
