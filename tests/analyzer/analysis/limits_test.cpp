// Huge times, long busy windows and large sets.
#include "analyzer/analysis.hpp"

#include "analyzer/response/busy_window.hpp"
#include "analyzer/response/release_calendar.hpp"
#include "analyzer/response/sweep.hpp"
#include "tests/analyzer/analysis/models.hpp"
#include "tests/analyzer/analysis/plain_analysis.hpp"
#include "tests/support/catch.hpp"

#include <algorithm>

namespace surely::analysis_test {
namespace {

constexpr std::int64_t power_of_two(int exponent) {
    return std::int64_t{1} << exponent;
}

std::partial_ordering order_with_one(const std::vector<Demand>& demands) {
    std::int64_t work = 0;
    rta::WorkLimit limit(power_of_two(30), work);
    return rta::compare_with_one(rta::DemandTable(demands, 0).fluid(demands.size()), demands, limit);
}

/// Nearly in rate-monotonic order, with a utilisation below 0.95 and periods of `unit` to 1,024 times as much.
std::vector<rta::RankedDemand> random_ranks(Dice& dice, std::int64_t count, std::int64_t unit) {
    std::vector<rta::RankedDemand> tasks(static_cast<std::size_t>(count));
    const bool has_ties = dice.one_in(3);
    for (std::int64_t index = 0; index < count; ++index) {
        rta::RankedDemand& task = tasks[static_cast<std::size_t>(index)];
        const Duration shortest(unit << (dice.one_in(20) ? dice.from(0, 9) : 10 * index / count));
        task.demand.period = dice.time(shortest, shortest * 2);
        const Duration fair = scale(task.demand.period, 95, 100 * count, Rounding::down);
        task.demand.cost = dice.time(Duration(fair.ns() * 3 / 4), fair);
        task.demand.jitter = dice.one_in(3) ? dice.time(0_ns, shortest) : 0_ns;
        task.blocking = dice.one_in(3) ? dice.time(0_ns, dice.one_in(4) ? shortest : fair) : 0_ns;
        task.shares_next_rank = has_ties && index + 1 < count && dice.one_in(2);
    }
    return tasks;
}

} // namespace

TEST_CASE("responses are exact beyond 2^53") {
    const Analysis analysis = analyze(model_of({periodic(1, 3), periodic(power_of_two(53) + 1, power_of_two(55))}));
    CHECK(analysis.tasks[1].response.time == 13'510'798'882'111'490_ns);
    CHECK(analysis.tasks[1].response.exact);
}

TEST_CASE("a busy window of 2^52 jobs is solved exactly") {
    const Analysis analysis = analyze(in_given_order({periodic(power_of_two(53), power_of_two(55)), periodic(1, 3)}));
    CHECK(analysis.tasks[1].as_written.response.time == Duration(power_of_two(53) + 1));
    CHECK(analysis.tasks[1].as_written.response.exact);
}

TEST_CASE("a model in a far larger unit has the same results") {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        Model model = random_model(seed);
        const Analysis small = analyze(model);
        const std::int64_t unit = power_of_two(seed % 2 == 0 ? 39 : 45) + 1;
        for (Reservation& overhead : model.platform.overheads) {
            overhead = {overhead.name, overhead.period * unit, overhead.wcet * unit, overhead.jitter * unit};
        }
        for (Task& task : model.tasks) {
            task.deadline = deadline_of(task) * unit;
            task.typical = typical_of(task) * unit;
            for (Duration* time : {&task.period, &task.wcet, &task.jitter, &task.blocking, &task.nonpreemptive}) {
                *time *= unit;
            }
            for (ResourceUse& use : task.uses) {
                use.hold *= unit;
            }
        }
        const Analysis large = analyze(model);
        for (std::size_t task = 0; task < model.tasks.size(); ++task) {
            const std::optional<Duration> time = small.tasks[task].as_written.response.time;
            REQUIRE(large.tasks[task].granted == small.tasks[task].granted);
            REQUIRE(large.tasks[task].as_written.response.time == (time ? std::optional(*time * unit) : time));
        }
    }
}

TEST_CASE("times at the end of the range never wrap into a guarantee") {
    const std::int64_t most = Duration::max().ns();
    Model model = model_of({periodic(most / 2, most), periodic(most / 2, most), periodic(most / 2, most)});
    Analysis analysis = analyze(model);
    CHECK(analysis.tasks[1].response.time == Duration(most - 1));
    CHECK(analysis.tasks[2].granted == Guarantee::best_effort);
    model.tasks[0].jitter = model.tasks[1].blocking = model.tasks[2].jitter = Duration::max();
    analysis = analyze(model);
    for (const TaskResult& result : analysis.tasks) {
        CHECK(result.granted == Guarantee::best_effort);
        CHECK_FALSE(result.as_written.meets);
    }
}

TEST_CASE("utilisation is compared with 1 exactly") {
    const auto share = [](std::int64_t cost, std::int64_t period) { return Demand{Duration(period), Duration(cost)}; };
    CHECK(std::is_eq(order_with_one({share(1, 3), share(1, 3), share(1, 3)})));
    // (n - 1) / n + 1 / (n + 1) = 1 - 1 / (n (n + 1)), which is 1 to 120 binary digits.
    const std::int64_t huge = power_of_two(60) + 1;
    CHECK(std::is_lt(order_with_one({share(huge - 1, huge), share(1, huge + 1)})));
    CHECK(std::is_gt(order_with_one({share(huge - 1, huge), share(1, huge - 1)})));
    // 1/2 + 1/6 + ... telescopes to 1 - 1/200, and the common denominator has about 300 bits.
    std::vector<Demand> telescope{share(1, 200)};
    for (std::int64_t term = 1; term < 200; ++term) {
        telescope.push_back(share(1, term * (term + 1)));
    }
    CHECK(std::is_eq(order_with_one(telescope)));
}

TEST_CASE("a hair below 1 with huge coprime periods gives a marked bound") {
    Model model = model_of({periodic(333'333'312, 999'999'937), periodic(333'333'335, 1'000'000'007),
                            periodic(333'333'337, 1'000'000'009)});
    model.tasks[2].deadline = 10_s;
    const Analysis analysis = analyze(model);
    const Response& response = analysis.tasks[2].response;
    CHECK(analysis.ok);
    CHECK(admits_all(model));
    CHECK_FALSE(response.exact);
    CHECK(analysis.warnings.size() == 1);
    REQUIRE(response.time);
    CHECK(*response.time >= plain_response({1'000'000'009_ns, 333'333'337_ns}, {},
                                           {{999'999'937_ns, 333'333'312_ns}, {1'000'000'007_ns, 333'333'335_ns}},
                                           1000));
    CHECK(*response.time <= 3_s);
}

TEST_CASE("every instruction set counts releases exactly, also at their edges") {
    Dice dice(1);
    for (int round = 0; round < 3000; ++round) {
        const auto count = static_cast<std::size_t>(dice.from(1, 40));
        const Duration window(dice.from(1, power_of_two(static_cast<int>(dice.from(1, 47)))));
        std::vector<rta::DemandBlock> blocks(count / rta::DemandBlock::size + 1);
        Duration expected;
        for (std::size_t slot = 0; slot < count; ++slot) {
            const Duration period(dice.from(1, power_of_two(static_cast<int>(dice.from(1, 55)))));
            // The window ends on a release, or one nanosecond to either side.
            const Duration jitter = period - window % period + Duration(dice.from(-1, 1));
            const Demand demand{period, 1_ns, jitter <= rta::longest_vector_window - window ? jitter : 0_ns};
            rta::store(blocks[slot / rta::DemandBlock::size], slot % rta::DemandBlock::size, demand);
            expected += demand.cost * ceil_div(window + demand.jitter, period);
        }
        for (const rta::VectorSums& sums : rta::available_vector_sums()) {
            CAPTURE(round, sums.name);
            REQUIRE(Duration(static_cast<std::int64_t>(
                        sums.work(blocks.data(), count, static_cast<double>(window.ns())))) == expected);
        }
    }
}

TEST_CASE("the sweep equals the plain iteration on large sets, at any scale of time") {
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        CAPTURE(seed);
        Dice dice(seed);
        const std::int64_t unit = std::int64_t{10'000} << (9 * (seed % 4));
        const std::vector<rta::RankedDemand> tasks = random_ranks(dice, seed < 8 ? 2000 : dice.from(5, 150), unit);
        const std::vector<Demand> overheads(seed % 3, {Duration(unit / 3), Duration(unit / 300)});
        std::int64_t work = 0;
        const std::vector<Response> responses = rta::response_times(overheads, tasks, {power_of_two(50), work});
        for (std::size_t own = 0; own < tasks.size(); own += 1 + tasks.size() / 40) {
            std::vector<Demand> others = overheads;
            for (std::size_t other = 0; other <= own || tasks[other - 1].shares_next_rank; ++other) {
                if (other != own) {
                    others.push_back(tasks[other].demand);
                }
            }
            CAPTURE(own);
            REQUIRE(responses[own].exact);
            REQUIRE(responses[own].time == plain_response(tasks[own].demand, tasks[own].blocking, others));
        }
    }
}

TEST_CASE("the calendar counts what the table does, wherever the window moves") {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        CAPTURE(seed);
        Dice dice(seed);
        const std::int64_t unit = std::int64_t{100'000} << (10 * (seed % 4));
        std::vector<Demand> demands;
        for (const rta::RankedDemand& task : random_ranks(dice, 1500, unit)) {
            demands.push_back(task.demand);
            // Round periods put releases on the windows' very ends; a few are far shorter than the rest.
            demands.back().period = dice.one_in(200) ? Duration(unit / 1000) : task.demand.period;
            if (seed >= 4) {
                demands.back() = {Duration(unit * dice.from(1, 64)), task.demand.cost};
            }
        }
        const rta::DemandTable table(demands, 0);
        rta::ReleaseCalendar calendar(table);
        std::int64_t work = 0;
        rta::WorkLimit limit(0, work);
        std::int64_t step = 4;
        for (std::size_t end = 800; end <= demands.size(); ++end) {
            step = std::max<std::int64_t>(1, step + dice.from(-1, 2) * (dice.one_in(100) ? 100 : 1));
            const Duration window(step * unit / 4 + dice.from(-1, 1));
            const Duration expected = table.work(end, window, limit);
            // With this much extra the work fits exactly, or just fails to.
            const Duration extra = std::max(window - expected + Duration(dice.from(0, 1)), 0_ns);
            const Duration next = calendar.next_window(end, window, extra, limit);
            REQUIRE(next <= expected + extra);
            REQUIRE(next >= std::min(expected + extra, window + 1_ns));
        }
    }
}

TEST_CASE("a bound at the work limit is never below the exact response") {
    std::size_t bounds = 0;
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
        CAPTURE(seed);
        Dice dice(seed);
        const std::vector<rta::RankedDemand> tasks = random_ranks(dice, 800, power_of_two(48));
        std::int64_t work = 0;
        const std::vector<Response> exact = rta::response_times({}, tasks, {power_of_two(50), work});
        const std::vector<Response> limited = rta::response_times({}, tasks, {0, work});
        for (std::size_t task = 0; task < tasks.size(); ++task) {
            REQUIRE((limited[task].exact ? limited[task].time == exact[task].time
                                         : limited[task].time >= exact[task].time));
            bounds += limited[task].exact ? 0U : 1U;
        }
    }
    CHECK(bounds > 100);
}

} // namespace surely::analysis_test
