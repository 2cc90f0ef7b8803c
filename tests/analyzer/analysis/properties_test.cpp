#include "analyzer/analysis.hpp"

#include "analyzer/response/level.hpp"
#include "tests/analyzer/analysis/models.hpp"
#include "tests/analyzer/analysis/plain_analysis.hpp"
#include "tests/support/catch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace surely::analysis_test {
namespace {

std::string spelt(const Response& response) {
    return (response.time ? to_string(*response.time) : "none") + (response.exact ? "" : " (bound)");
}

std::string spelt(const TaskResult& result) {
    return fmt::format("{} band {} rank {} blocking {} response {} typical {}; as written {} {} {} {}\n",
                       to_string(result.granted), static_cast<int>(result.band), result.rank.value_or(0),
                       result.blocking.ns(), spelt(result.response), spelt(result.typical_response),
                       result.as_written.rank.value_or(0), result.as_written.blocking.ns(),
                       spelt(result.as_written.response), result.as_written.meets);
}

std::string spelt(const std::vector<TaskResult>& results) {
    std::string text;
    for (const TaskResult& result : results) {
        text += spelt(result);
    }
    return text;
}

bool some_order_admits_all(Model model) {
    std::vector<std::int64_t> priorities(model.tasks.size());
    std::iota(priorities.begin(), priorities.end(), 0);
    model.platform.priorities = PriorityOrder::explicit_priorities;
    do {
        for (std::size_t task = 0; task < priorities.size(); ++task) {
            model.tasks[task].priority = priorities[task];
        }
        if (admits_all(model)) {
            return true;
        }
    } while (std::next_permutation(priorities.begin(), priorities.end()));
    return false;
}

} // namespace

TEST_CASE("the analysis equals its plain twin on random models") {
    std::size_t downgraded = 0;
    std::size_t beneath = 0;
    for (std::uint64_t seed = 0; seed < 2500; ++seed) {
        CAPTURE(seed);
        const Model model = random_model(seed, seed % 25 == 0 ? 16 : 7);
        const Analysis analysis = analyze(model);
        REQUIRE(spelt(analysis.tasks) == spelt(plain_analysis(model)));
        REQUIRE(admits_all(model) == analysis.ok);
        for (const TaskResult& result : analysis.tasks) {
            REQUIRE(result.reason.empty() == (result.granted == result.requested));
            downgraded += result.reason.empty() ? 0U : 1U;
            beneath += result.band == Band::lower ? 1U : 0U;
        }
    }
    CHECK(downgraded > 500);
    CHECK(beneath > 50);
}

TEST_CASE("the shortcuts for long tables change no result") {
    for (std::uint64_t seed = 2500; seed < 2650; ++seed) {
        CAPTURE(seed);
        Model model = random_model(seed, 12);
        const Analysis plain = analyze(model);
        model.platform.overheads.resize(5000, {"nothing", 7_ns});
        REQUIRE(spelt(analyze(model).tasks) == spelt(plain.tasks));
    }
}

TEST_CASE("no maybe or best-effort task takes a sure task's guarantee") {
    for (std::uint64_t seed = 3000; seed < 5000; ++seed) {
        CAPTURE(seed);
        const Model model = random_model(seed, 12);
        Model only_sure = model;
        for (Task& task : only_sure.tasks) {
            task.guarantee = task.guarantee == Guarantee::sure ? Guarantee::sure : Guarantee::best_effort;
        }
        const Analysis with = analyze(model);
        const Analysis without = analyze(only_sure);
        for (std::size_t task = 0; task < model.tasks.size(); ++task) {
            const bool is_sure = with.tasks[task].granted == Guarantee::sure;
            REQUIRE(is_sure == (without.tasks[task].granted == Guarantee::sure));
            if (is_sure && model.tasks[task].enabled) {
                REQUIRE(meets(with.tasks[task].response, deadline_of(model.tasks[task])));
            }
        }
    }
}

TEST_CASE("the order of lines changes nothing but ties") {
    for (std::uint64_t seed = 5000; seed < 6000; ++seed) {
        CAPTURE(seed);
        Model model = random_model(seed);
        for (std::size_t index = 0; index < model.tasks.size(); ++index) {
            Task& task = model.tasks[index];
            const auto line = static_cast<std::int64_t>(index);
            task.deadline = Duration(deadline_of(task).ns() / 8 * 8 + 8 + line);
            task.priority = task.priority.value_or(0) * 8 + line;
        }
        const Analysis forward = analyze(model);
        std::reverse(model.tasks.begin(), model.tasks.end());
        Analysis backward = analyze(model);
        std::reverse(backward.tasks.begin(), backward.tasks.end());
        REQUIRE(spelt(forward.tasks) == spelt(backward.tasks));
    }
}

TEST_CASE("a level's terms add up to its response") {
    for (std::uint64_t seed = 6000; seed < 6600; ++seed) {
        CAPTURE(seed);
        Model model = random_model(seed);
        model.tasks.front().slices = seed % 3 == 0 ? 3 : 1;
        const Analysis analysis = analyze(model);
        for (const Scenario scenario : {Scenario::worst_case, Scenario::typical, Scenario::as_written}) {
            const Levels levels(model, analysis, scenario);
            for (std::size_t task = 0; task < model.tasks.size(); ++task) {
                const std::optional<Level> level = levels.of(task);
                const TaskResult& result = analysis.tasks[task];
                const bool as_written = scenario == Scenario::as_written;
                REQUIRE(level.has_value() == (as_written ? result.as_written.rank : result.rank).has_value());
                if (!level) {
                    continue;
                }
                REQUIRE(level->blocking == (as_written ? result.as_written.blocking : result.blocking));
                REQUIRE(solve(*level).time == level->response.time);
                if (level->window) {
                    REQUIRE(demand_within(*level, *level->window, level->response.job + 1) == *level->window);
                }
            }
        }
    }
}

TEST_CASE("a utilisation test that passes is never contradicted by the exact one") {
    std::size_t passed = 0;
    for (std::uint64_t seed = 7000; seed < 9000; ++seed) {
        CAPTURE(seed);
        Model model = random_model(seed);
        for (Task& task : model.tasks) {
            task.jitter = {};
            task.deadline.reset();
        }
        const Analysis analysis = analyze(model);
        if (std::any_of(analysis.tests.begin(), analysis.tests.end(), [](const auto& test) { return test.passes; })) {
            ++passed;
            REQUIRE(std::all_of(analysis.tasks.begin(), analysis.tasks.end(),
                                [](const auto& task) { return !task.as_written.rank || task.as_written.meets; }));
        }
    }
    CHECK(passed > 300);
}

TEST_CASE("optimal priorities admit a set whenever any order does") {
    std::size_t rescued = 0;
    for (std::uint64_t seed = 9000; seed < 11500; ++seed) {
        CAPTURE(seed);
        Model model = random_model(seed, 5);
        for (Task& task : model.tasks) {
            if (!task.uses.empty() || !task.nonpreemptive.is_zero()) {
                task.typical.reset();
            }
        }
        model.platform.priorities = PriorityOrder::deadline_monotonic;
        const bool by_deadline = admits_all(model);
        model.platform.priorities = PriorityOrder::optimal;
        const bool optimal = analyze(model).ok;
        REQUIRE(optimal == (by_deadline || some_order_admits_all(model)));
        rescued += optimal && !by_deadline ? 1U : 0U;
    }
    CHECK(rescued > 20);
}

} // namespace surely::analysis_test
