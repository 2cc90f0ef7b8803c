#include "analyzer/margins/margins.hpp"
#include "analyzer/margins/scheduling_points.hpp"
#include "analyzer/margins/sweep.hpp"
#include "tests/analyzer/analysis/models.hpp"
#include "tests/support/catch.hpp"

#include <algorithm>
#include <functional>

namespace surely::margins_test {
namespace {

using analysis_test::model_of;
using analysis_test::periodic;

/// Goes through every value from `first` to `last`, either way, and returns the first at which the model passes.
std::optional<Duration> first_passing(Model model, std::int64_t first, std::int64_t last,
                                      const std::function<void(Model&, Duration)>& set) {
    const std::int64_t step = first < last ? 1 : -1;
    for (std::int64_t value = first; value != last + step; value += step) {
        set(model, Duration(value));
        if (admits_all(model)) {
            return Duration(value);
        }
    }
    return std::nullopt;
}

void compare_with_every_value(const Model& model, const Margins& margins) {
    constexpr std::int64_t longest = 2'200; // past every deadline
    for (std::size_t index = 0; index < model.tasks.size(); ++index) {
        const Task& task = model.tasks[index];
        const auto& [max_wcet, min_period] = margins.tasks[index];
        CAPTURE(index);
        if (is_normal_process(task) || !task.enabled) {
            CHECK((max_wcet.kind == MarginKind::not_applicable && min_period.kind == MarginKind::not_applicable));
            continue;
        }
        Duration least = std::max(task.nonpreemptive, 1_ns);
        for (const ResourceUse& use : task.uses) {
            least = std::max(least, use.hold);
        }
        const auto set_wcet = [&](Model& variant, Duration wcet) { variant.tasks[index].wcet = wcet; };
        const std::int64_t top = max_wcet.kind == MarginKind::unlimited ? longest * 1'000 : longest;
        CHECK(first_passing(model, top, least.ns(), set_wcet) ==
              (max_wcet.kind == MarginKind::unlimited ? Duration(top) : max_wcet.value));

        const auto set_period = [&](Model& variant, Duration period) { variant.tasks[index].period = period; };
        const std::optional<Duration> found = min_period.kind == MarginKind::unlimited ? 1_ns : min_period.value;
        CHECK(first_passing(model, 1, found.value_or(Duration(longest / 4)).ns(), set_period) == found);
    }
}

Model mast_controller() {
    Model model = analysis_test::in_given_order({
        {.period = 50_ms, .wcet = 5_ms, .deadline = 6_ms},
        {.period = 100_ms, .wcet = 20_ms, .uses = {{"data_server", 2_ms}, {"comm_server", 10_ms}}},
        {.period = 150_ms, .wcet = 40_ms, .uses = {{"data_server", 20_ms}}},
        {.period = 350_ms, .wcet = 100_ms, .uses = {{"comm_server", 10_ms}}},
    });
    model.platform.context_switch = 250_us;
    return model;
}

} // namespace

TEST_CASE("margins equal those found by trying every value", "[margins]") {
    int passing = 0;
    for (std::uint64_t seed = 1; seed <= 120; ++seed) {
        CAPTURE(seed);
        const Model model = analysis_test::random_model(seed, 5);
        const Margins margins = find_margins(model);
        REQUIRE(margins.complete);
        CHECK(margins.ok == analyze(model).ok);
        passing += margins.ok ? 1 : 0;
        compare_with_every_value(model, margins);
    }
    CHECK((passing > 15 && passing < 105));
}

TEST_CASE("margins on a tick and in plain sets equal those found by trying every value", "[margins]") {
    for (std::uint64_t seed = 1; seed <= 60; ++seed) {
        CAPTURE(seed);
        analysis_test::Dice dice(seed);
        Model model = model_of({});
        const std::int64_t tick = seed % 3 == 0 ? 1 : 12;
        model.platform.tick = Duration(tick);
        for (int task = 0; task < 4; ++task) {
            const std::int64_t period = tick * dice.from(24 / tick, 180 / tick);
            model.tasks.push_back(periodic(dice.from(1, period * 2 / 5), period));
        }
        compare_with_every_value(model, find_margins(model));
    }
}

TEST_CASE("the scheduling points give the margins of plain sets outright", "[margins]") {
    // Deadlines 4, 10 and 20 leave 3, 5 and 20 - 5 - 4 - 3 = 8 ns. At 20 there are 5 jobs of t0 and 2 of t1.
    const Model model = model_of({periodic(1, 4), periodic(2, 10), periodic(3, 20)});
    const Search search;
    Trials trials(search, 1_s);
    const SchedulingPoints points(model, trials);
    CHECK(points.max_wcet(0, trials) == 2_ns);
    CHECK(points.max_wcet(1, trials) == 6_ns);
    CHECK(points.max_wcet(2, trials) == 11_ns);
    // The others take 7 ns by 20, which leaves room for 13 jobs of t0: one in 20 / 13 ns.
    CHECK(points.min_period(0, 0_ns, trials) == 2_ns);
    // Beside 5 + 3 ns there is room for six jobs of t1: one in 20 / 6 ns.
    CHECK(points.min_period(1, 0_ns, trials) == 4_ns);
}

TEST_CASE("the common factor and the slowest clock of MAST's controller", "[margins]") {
    Model model = mast_controller();
    const SystemMargins margins = system_margins(model);
    // The last task ends by 300 ms with 6, 3, 2 and 1 jobs: 270 ms of wcets and 6 ms of switches.
    CHECK(margins.wcet_scale.value == (300 - 6) * factor_steps / 270);
    // A slower clock stretches the switches too: 276 / 300.
    CHECK(std::abs(*margins.min_speed.value - 920'000) <= 1);
    CHECK(margins.min_clock_hz.kind == MarginKind::not_applicable);

    model.platform.clock_hz = 50'000'000;
    // Each of the 36 costs rounds up by less than 1 ns, which in all is worth less than 6 Hz.
    CHECK(std::abs(*system_margins(model).min_clock_hz.value - 46'000'003) <= 3);
}

TEST_CASE("the margins of a failing set say how far off it is", "[margins]") {
    const Margins margins = find_margins(model_of({periodic(3'000, 4'000), periodic(2'000, 5'000)}));
    CHECK_FALSE(margins.ok);
    // The second fits by 4,000 if both together take no more.
    CHECK(margins.system.wcet_scale.value == 800'000);
    CHECK(margins.system.min_speed.value == 1'250'000);
    CHECK(margins.tasks[0].max_wcet.value == 2'000_ns);
    CHECK(margins.tasks[0].min_period.value == 5'000_ns);
    CHECK(margins.tasks[1].max_wcet.value == 1'000_ns);
    CHECK(margins.tasks[1].min_period.value == 8'000_ns);
}

TEST_CASE("the shortest period lies beyond periods that fail", "[margins]") {
    Task urgent = periodic(1, 30);
    urgent.deadline = 2_ns;
    // From 11 on it ranks second and misses. At 2 it leaves the other just enough.
    const TaskMargins margins = task_margins(model_of({urgent, periodic(5, 10)}), 0);
    CHECK(margins.min_period.value == 2_ns);
    CHECK(margins.max_wcet.kind == MarginKind::infeasible);
}

TEST_CASE("the largest wcet lies beyond wcets that fail, among rival maybe tasks", "[margins]") {
    const auto maybe = [](std::int64_t wcet, std::int64_t period, std::int64_t importance) {
        return Task{.period = Duration(period),
                    .wcet = Duration(wcet),
                    .typical = 1_ns,
                    .guarantee = Guarantee::maybe,
                    .importance = importance};
    };
    // Above a sure wcet of 60 there is room for only one rival; t1 takes it, and t0 cannot wait beneath.
    // Above 70 there is no room for t1, which can wait, and so t0 gets in until 90.
    Task sure = periodic(50, 100);
    sure.typical = 20_ns;
    const Model model = model_of({maybe(1, 10, 0), maybe(15, 50, 1), sure});
    Model between = model;
    between.tasks[2].wcet = 65_ns;
    REQUIRE_FALSE(admits_all(between));
    CHECK(task_margins(model, 2).max_wcet.value == 90_ns);
    CHECK(task_margins(between, 2).max_wcet.value == 90_ns);
}

TEST_CASE("margins charge the kernel's costs, in every mode or the chosen one", "[margins]") {
    Model model = model_of({periodic(10, 100), periodic(10, 100)});
    model.modes = {{"light"}, {"heavy", {{.task = 1, .wcet = 50_ns}}}};
    // On this kernel's tick every other release comes 20 ns late.
    Search search{.costs = [](const Model&) { return TargetCosts{.tick = 40_ns}; }};
    CHECK(task_margins(model, 0, search).max_wcet.value == 30_ns);
    search.mode = 0;
    CHECK(task_margins(model, 0, search).max_wcet.value == 70_ns);
}

TEST_CASE("margins past the work limit are unknown, not wrong", "[margins]") {
    const Margins margins = find_margins(mast_controller(), {.effort = 1e-9});
    CHECK(margins.ok);
    CHECK_FALSE(margins.complete);
    CHECK(margins.tasks.at(3).max_wcet.kind == MarginKind::unknown);
    CHECK_FALSE(margins.tasks.at(3).min_period.value);

    // With a little more, searches end midway. What they have is on the safe side of the margin.
    int bounds = 0;
    const TaskMargins exact = task_margins(mast_controller(), 3);
    for (const double effort : {2e-5, 4e-5, 8e-5, 16e-5}) {
        const auto [wcet, period] = task_margins(mast_controller(), 3, {.effort = effort});
        CHECK(wcet.value <= exact.max_wcet.value);
        CHECK(period.value.value_or(Duration::max()) >= exact.min_period.value);
        bounds += wcet.kind == MarginKind::unknown && wcet.value > 100_ms ? 1 : 0;
    }
    CHECK(bounds > 0);
}

TEST_CASE("a sweep shows where a period passes", "[margins]") {
    Model model = model_of({periodic(30, 40), periodic(20, 50)});
    model.platform.tick = 10_ns;
    const std::vector<PeriodSample> sweep = sweep_period(model, 1, {45_ns, 105_ns}, 50);
    REQUIRE(sweep.size() == 6);
    for (const PeriodSample& sample : sweep) {
        CHECK(sample.ok == (sample.period >= 80_ns));
        CHECK(sample.response.time == (sample.ok ? std::optional(80_ns) : std::nullopt));
    }
    const std::vector<PeriodSample> few = sweep_period(model, 1, {10_ns, 10'000_ns}, 4);
    REQUIRE(few.size() == 4);
    CHECK((few[1].period == 100_ns && few[3].period == 10'000_ns));
}

TEST_CASE("harmonic periods divide the others or are their multiples", "[margins]") {
    const Model model = model_of({periodic(1, 20), periodic(1, 60), periodic(1, 33)});
    CHECK(harmonic_periods(model, 2, {10_ns, 70_ns}, 10_ns) == std::vector{10_ns, 20_ns, 30_ns, 40_ns, 60_ns});
    CHECK(harmonic_periods(model, 2, {10_ns, 70_ns}, 10_ns, 3) == std::vector{10_ns, 20_ns, 60_ns});
}

} // namespace surely::margins_test
