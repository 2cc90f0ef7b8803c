#include "analyzer/adaptation/system.hpp"
#include "analyzer/tune/tune.hpp"
#include "tests/analyzer/analysis/models.hpp"
#include "tests/analyzer/tune/exhaustive.hpp"
#include "tests/support/catch.hpp"

#include <numeric>

namespace surely::tune_test {
namespace {

Task flexible(Duration wcet, Duration period, Duration longest) {
    return {.period = period, .wcet = wcet, .period_range = PeriodRange{period, longest}};
}

Model on_tick(std::vector<Task> tasks, Duration tick) {
    Model model = analysis_test::model_of(std::move(tasks));
    model.platform.tick = tick;
    return model;
}

int clashing_pairs(const Model& model) {
    int pairs = 0;
    for (const Task& one : model.tasks) {
        for (const Task& other : model.tasks) {
            pairs += one.period < other.period && !(other.period % one.period).is_zero() ? 1 : 0;
        }
    }
    return pairs;
}

void check_solution(const Model& model, const Tuning& tuning) {
    const Model tuned = with_changes(model, tuning.changes);
    CHECK(analyze(tuned).ok);
    double distance = 0;
    for (std::size_t task = 0; task < model.tasks.size(); ++task) {
        const Duration period = tuned.tasks[task].period;
        const PeriodRange range = *model.tasks[task].period_range;
        CHECK((range.min <= period && period <= range.max && (period % *model.platform.tick).is_zero()));
        const double change = ratio(period, model.tasks[task].period) - 1;
        distance += period == model.tasks[task].period ? 0 : change * change / model.tasks[task].elasticity.value_or(1);
    }
    CHECK(tuning.distance == Approx(distance));
}

} // namespace

TEST_CASE("tune is within 2% of exhaustive search, and finds a solution whenever there is one", "[tune]") {
    int moved = 0;
    int unsolvable = 0;
    for (std::uint64_t seed = 1; seed <= 150; ++seed) {
        CAPTURE(seed);
        const Model model = small_model(seed, 4, 9);
        const std::optional<double> least = least_distance(model);
        const Tuning tuning = tune(model);
        REQUIRE(tuning.ok == least.has_value());
        CHECK(tuning.complete);
        CHECK(tuning.reason.empty() == tuning.ok);
        if (least) {
            check_solution(model, tuning);
            CHECK(tuning.distance <= *least * 1.02 + 1e-12);
        }
        moved += tuning.changes.empty() ? 0 : 1;
        unsolvable += least ? 0 : 1;
    }
    CHECK(moved > 60);
    CHECK(unsolvable > 3);
}

TEST_CASE("--harmonic finds the nearest harmonic periods where there are any", "[tune]") {
    int harmonic_sets = 0;
    for (std::uint64_t seed = 1; seed <= 60; ++seed) {
        CAPTURE(seed);
        const Model model = small_model(seed, 4, 12);
        std::optional<double> least;
        each_combination(model, [&](const Model& variant, double distance) {
            if ((!least || distance < *least) && clashing_pairs(variant) == 0 && admits_all(variant)) {
                least = distance;
            }
        });
        const Tuning plain = tune(model);
        const Tuning harmonic = tune(model, {.harmonic = true});
        REQUIRE(harmonic.ok == plain.ok);
        if (harmonic.ok) {
            check_solution(model, harmonic);
            const int pairs = clashing_pairs(with_changes(model, harmonic.changes));
            CHECK(pairs <= (least ? 0 : clashing_pairs(with_changes(model, plain.changes))));
        }
        if (least) {
            ++harmonic_sets;
            CHECK(harmonic.distance <= *least * 1.02 + 1e-12);
        }
    }
    CHECK(harmonic_sets > 15);
}

TEST_CASE("the more elastic task gives way, and one of elasticity 0 never does", "[tune]") {
    Model model = on_tick({flexible(6_ms, 10_ms, 40_ms), flexible(5_ms, 10_ms, 40_ms)}, 1_ms);
    model.tasks[0].elasticity = 0;
    // The second ends after two jobs of the first: 5 + 2 * 6.
    CHECK(with_changes(model, tune(model).changes).tasks[1].period == 17_ms);
    CHECK(tune(model).periods.size() == 1);

    // Now the first is cheap to move, and ends after two jobs of the second: 6 + 2 * 5.
    model.tasks[0].elasticity = 1'000;
    const Model tuned = with_changes(model, tune(model).changes);
    CHECK(tuned.tasks[0].period == 16_ms);
    CHECK(tuned.tasks[1].period == 10_ms);
}

TEST_CASE("tune shortens a period where that wins the task its rank", "[tune]") {
    Task urgent{.period = 12_ms, .wcet = 1_ms, .deadline = 2_ms, .period_range = PeriodRange{5_ms, 30_ms}};
    const Tuning tuning = tune(on_tick({urgent, {.period = 10_ms, .wcet = 4_ms}}, 1_ms));
    REQUIRE(tuning.ok);
    CHECK(tuning.periods.at(0).after == 10_ms); // the tie goes to the shorter deadline
}

TEST_CASE("without a tick, periods have four digits or are the end of their range", "[tune]") {
    const Task first{.period = 10_ms, .wcet = 6_ms};
    const auto tuned_period = [&](Duration longest) {
        return tune(analysis_test::model_of({first, flexible(5'001'234_ns, 10_ms, longest)})).periods.at(0).after;
    };
    CHECK(tuned_period(40_ms) == 17'010_us);
    CHECK(tuned_period(17'002_us) == 17'002_us);
}

TEST_CASE("a tuned model passes with the tick that its new periods give it", "[tune]") {
    // A kernel whose tick is the common divisor of the periods, and costs 200 us.
    const Search search{.costs = [](const Model& model) {
        const Duration tick(std::gcd(model.tasks[0].period.ns(), model.tasks[1].period.ns()));
        return TargetCosts{.tick = tick, .loads = {{"tick", tick, 200_us}}};
    }};
    const Model model = analysis_test::model_of({flexible(5_ms, 10_ms, 30_ms), flexible(5'500_us, 11_ms, 30_ms)});
    const Tuning tuning = tune(model, {}, search);
    REQUIRE(tuning.ok);
    const Model tuned = with_changes(model, tuning.changes);
    CHECK(analyze(tuned, search.costs(tuned)).ok);
    // Both at 11 ms leave 0.5 ms for one tick. On the old 1 ms tick they would need 14 ms.
    CHECK(tuned.tasks[0].period == 11_ms);
    CHECK(tuned.tasks[1].period == 11_ms);
}

TEST_CASE("tune serves all modes, or changes only the chosen one", "[tune]") {
    Model model = on_tick({{.period = 10_ms, .wcet = 2_ms}, flexible(5_ms, 10_ms, 40_ms)}, 1_ms);
    model.modes = {{"light"}, {"heavy", {{.task = 0, .wcet = 6_ms}}}};
    CHECK(with_changes(model, tune(model).changes).tasks[1].period == 17_ms);
    CHECK(tune(model, {}, {.mode = 0}).changes.empty());

    const Model tuned = with_changes(model, tune(model, {}, {.mode = 1}).changes);
    CHECK(in_mode(tuned, 0).tasks[1].period == 10_ms);
    CHECK(in_mode(tuned, 1).tasks[1].period == 17_ms);
}

TEST_CASE("tune says why there is no solution", "[tune]") {
    const Task first{.period = 10_ms, .wcet = 6_ms};
    const auto reason = [&](const Task& second) { return tune(on_tick({first, second}, 2_ms)).reason; };
    CHECK_THAT(reason(flexible(5_ms, 10_ms, 16_ms)),
               Catch::StartsWith("Even with every period at the end of its range, 't1' gets best-effort") &&
                   Catch::Contains("17 ms"));
    CHECK_THAT(reason({.period = 10_ms, .wcet = 5_ms}), Catch::StartsWith("No period may move"));
    CHECK_THAT(reason(flexible(5_ms, 10'500_us, 11_ms)), Catch::StartsWith("No period_range holds a multiple"));
}

TEST_CASE("a stopped tuning says so", "[tune]") {
    const std::stop_source source;
    source.request_stop();
    const Tuning tuning = tune(small_model(1, 4, 9), {.harmonic = true}, {.stop = source.get_token()});
    CHECK_FALSE(tuning.ok);
    CHECK_FALSE(tuning.complete);
    CHECK_THAT(tuning.reason, Catch::Contains("stopped"));
}

} // namespace surely::tune_test
