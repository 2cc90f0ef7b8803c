#include "analyzer/adaptation/system.hpp"
#include "analyzer/explain/breakdown.hpp"
#include "analyzer/explain/fixes.hpp"
#include "tests/analyzer/analysis/models.hpp"
#include "tests/support/catch.hpp"

#include <algorithm>

namespace surely::explain_test {
namespace {

using analysis_test::model_of;
using analysis_test::periodic;
using Kind = ResponsePart::Kind;
using Rows = std::vector<std::tuple<Kind, std::string, std::int64_t, std::int64_t>>;

/// Kind, name, jobs and nanoseconds.
Rows rows_of(const Model& model, std::size_t task) {
    const Analysis analysis = analyze(model);
    const Breakdown breakdown = break_down(model, analysis, task, deciding_scenario(analysis.tasks[task])).value();
    Rows rows;
    for (const ResponsePart& part : breakdown.parts) {
        rows.emplace_back(part.kind, part.name + (part.resource.empty() ? "" : ":" + part.resource), part.jobs,
                          part.time.ns());
    }
    return rows;
}

std::vector<std::string> sentences_for(const Model& model, std::size_t task, const Search& search = {}) {
    std::vector<std::string> sentences;
    for (const Fix& fix : find_fixes(model, analyze(in_mode(model, search.mode.value_or(0))), task, search).fixes) {
        sentences.push_back(fix.sentence);
    }
    return sentences;
}

bool mends(const Model& model, const Analysis& before, std::size_t task, const std::vector<Change>& changes) {
    const Analysis after = analyze(with_changes(model, changes));
    return after.tasks[task].granted == after.tasks[task].requested &&
           std::ranges::equal(before.tasks, after.tasks,
                              [](const auto& was, const auto& is) { return is.granted <= was.granted; });
}

void check_parts(const Breakdown& breakdown, const Response& response) {
    Duration sum;
    for (const ResponsePart& part : breakdown.parts) {
        CHECK(part.time > Duration());
        sum += part.time;
    }
    const ResponseTotals& totals = breakdown.totals;
    CHECK(sum == totals.sum);
    CHECK(sum == totals.own + totals.jitter + totals.blocking + totals.interference + totals.overhead);
    CHECK(totals.is_response == (response.time && response.exact));
    CHECK((!totals.is_response || sum == response.time));
}

} // namespace

TEST_CASE("a response is taken apart by cause", "[explain]") {
    Model model = model_of({periodic(20, 100), periodic(90, 400), periodic(50, 1'000)});
    model.platform.context_switch = 1_ns;
    model.platform.overheads = {{"irq", 50_ns, 3_ns}};
    model.tasks[1].jitter = 7_ns;
    model.tasks[1].uses = {{"bus", 5_ns}};
    model.tasks[2].uses = {{"bus", 11_ns}};
    // The window is 11 + 92 + 2 * 22 + 4 * 3 = 159.
    CHECK(rows_of(model, 1) == Rows{{Kind::own, "", 1, 90},
                                    {Kind::jitter, "", 1, 7},
                                    {Kind::blocking, "t2:bus", 1, 11},
                                    {Kind::preemption, "t0", 2, 44},
                                    {Kind::overhead, "irq", 4, 12},
                                    {Kind::overhead, "", 1, 2}});
}

TEST_CASE("a worst job that is not the first starts with a backlog", "[explain]") {
    // Lehoczky's set. The fifth job arrives at 400, when 4 * 62 + 6 * 26 = 404 are due, and ends at 518.
    Model model = model_of({periodic(26, 70), periodic(62, 100)});
    model.tasks[1].deadline = 120_ns;
    CHECK(rows_of(model, 1) ==
          Rows{{Kind::own, "", 1, 62}, {Kind::backlog, "", 1, 4}, {Kind::preemption, "t0", 2, 52}});
}

TEST_CASE("an unbounded response is explained by what falls due by the deadline", "[explain]") {
    CHECK(rows_of(model_of({periodic(3, 4), periodic(2, 5)}), 1) ==
          Rows{{Kind::own, "", 1, 2}, {Kind::preemption, "t0", 2, 6}});
}

TEST_CASE("the parts add up to the response", "[explain]") {
    int later_jobs = 0;
    for (std::uint64_t seed = 1; seed <= 600; ++seed) {
        Model model = analysis_test::random_model(seed);
        model.tasks[0].slices = seed % 4 == 0 && model.tasks[0].period > 3_ns ? 3 : 1;
        const Analysis analysis = analyze(model);
        const std::vector<std::optional<ResponseTotals>> all = response_totals(model, analysis);
        for (std::size_t task = 0; task < model.tasks.size(); ++task) {
            for (const Scenario scenario : {Scenario::worst_case, Scenario::typical, Scenario::as_written}) {
                CAPTURE(seed, task, scenario);
                const TaskResult& result = analysis.tasks[task];
                const std::optional<Breakdown> breakdown = break_down(model, analysis, task, scenario);
                REQUIRE(breakdown.has_value() ==
                        (scenario == Scenario::as_written ? result.as_written.rank : result.rank).has_value());
                if (breakdown) {
                    check_parts(*breakdown, response_in(result, scenario));
                    CHECK((scenario != deciding_scenario(result) || all[task].value().sum == breakdown->totals.sum));
                    later_jobs += breakdown->job > 0 ? 1 : 0;
                }
            }
        }
    }
    CHECK(later_jobs > 10);
}

TEST_CASE("the demand curve meets the diagonal at the response", "[explain]") {
    Model model = model_of({periodic(2, 10), periodic(20, 40)});
    model.tasks[1].jitter = 3_ns;
    const Analysis analysis = analyze(model);
    const DemandCurve curve = demand_curve(model, analysis, 1, Scenario::worst_case);
    std::vector<std::pair<Duration, Duration>> steps;
    for (const DemandStep& step : curve.steps) {
        steps.emplace_back(step.from, step.demand);
    }
    CHECK(steps == decltype(steps){{0_ns, 25_ns}, {13_ns, 27_ns}, {23_ns, 29_ns}, {33_ns, 31_ns}, {43_ns, 33_ns}});
    CHECK(curve.finish == 29_ns);
    CHECK_FALSE(curve.coarse);

    const DemandCurve coarse = demand_curve(model, analysis, 1, Scenario::worst_case, 2);
    REQUIRE((coarse.coarse && coarse.steps.size() == 2));
    CHECK((coarse.steps[0].demand == 29_ns && coarse.steps[1].demand == 33_ns));
}

TEST_CASE("every fix mends its task and harms no other, and one step less does not", "[explain]") {
    int checked = 0;
    for (std::uint64_t seed = 1; seed <= 300; ++seed) {
        const Model model = analysis_test::random_model(seed, 5);
        const Analysis analysis = analyze(model);
        for (std::size_t task = 0; task < model.tasks.size(); ++task) {
            const Fixes found = find_fixes(model, analysis, task);
            CHECK(found.complete);
            for (const Fix& fix : found.fixes) {
                CAPTURE(seed, task, fix.sentence);
                ++checked;
                CHECK(mends(model, analysis, task, fix.changes));
                CHECK(fix.fixes_all == analyze(with_changes(model, fix.changes)).ok);
                if (Change less = fix.changes[0]; less.key == Change::Key::wcet || less.key == Change::Key::hold) {
                    less.value = std::get<Duration>(less.value) + 1_ns;
                    CHECK_FALSE(mends(model, analysis, task, {less}));
                }
            }
        }
        if (const std::optional<Fix> best = best_fix(model, analysis)) {
            CAPTURE(seed, best->sentence);
            CHECK(mends(model, analysis, best->task, best->changes));
            CHECK(best->size <= find_fixes(model, analysis, best->task).fixes.at(0).size + 1e-9);
        }
    }
    CHECK(checked > 200);
}

TEST_CASE("fixes come smallest first, after a period that the model invites", "[explain]") {
    Model model = model_of({{.period = 4_ms, .wcet = 3_ms}, {.period = 5_ms, .wcet = 2_ms, .typical = 1'500_us}});
    CHECK(sentences_for(model, 1) ==
          std::vector<std::string>{"Lengthen the period of 't0' from 4ms to 5ms (+25%).",
                                   "Shorten the wcet of 't0' from 3ms to 2ms (-33%).",
                                   "Shorten the wcet of 't1' from 2ms to 1ms (-50%), and its typical time with it.",
                                   "Lengthen the period of 't1' from 5ms to 8ms (+60%)."});
    model.tasks[1].period_range = {5_ms, 10_ms};
    CHECK(best_fix(model, analyze(model))->sentence == "Lengthen the period of 't1' from 5ms to 8ms (+60%).");
    model.tasks[1].period_range = {5_ms, 7_ms};
    CHECK(sentences_for(model, 1).size() == 3);
}

TEST_CASE("the optimal order is the best fix of Lehoczky's set", "[explain]") {
    Model model = model_of({periodic(52, 100), periodic(52, 140)});
    model.tasks[0].deadline = 110_ns;
    model.tasks[1].deadline = 154_ns;
    const Fix fix = best_fix(model, analyze(model)).value();
    CHECK(fix.sentence == "Set `priorities: optimal` on the platform.");
    CHECK(fix.fixes_all);

    const Search refusing{.check = [](const Model& variant) {
        return std::vector<Diagnostic>(variant.platform.priorities == PriorityOrder::optimal ? 1 : 0);
    }};
    CHECK(best_fix(model, analyze(model), refusing).value().changes[0].key != Change::Key::priorities);
}

TEST_CASE("slices are proposed where no order helps", "[explain]") {
    // Full load: whole, either task makes the other late. In slices of 2 every 4 the two are harmonic.
    Model model = model_of({periodic(4, 8), periodic(6, 12)});
    model.platform.scheduler = Scheduler::sim;
    CHECK(sentences_for(model, 1).at(0) == "Set `slices: 3` on 't1', so that it ranks higher.");
}

TEST_CASE("a finer tick is proposed where releases come too late", "[explain]") {
    // Releases are up to 4 ms late on this tick, 2 ms on half of it and 1 ms on a quarter.
    Model model = model_of({{.period = 33_ms, .wcet = 32_ms}});
    model.platform.tick = 5_ms;
    CHECK(sentences_for(model, 0).at(0) == "Set `tick: 1.25ms` on the platform.");
}

TEST_CASE("a blocking section and a reservation are among the fixes", "[explain]") {
    Model model = model_of({periodic(5, 10), periodic(20, 100)});
    model.tasks[0].uses = {{"bus", 1_ns}};
    model.tasks[1].uses = {{"bus", 4_ns}};
    model.platform.overheads = {{"irq", 100_ns, 2_ns}};
    CHECK_THAT(sentences_for(model, 0), Catch::Contains(std::vector<std::string>{
                                            "Shorten the hold of 't1' on 'bus' from 4ns to 3ns (-25%).",
                                            "Shorten the wcet of the overhead 'irq' from 2ns to 1ns (-50%)."}));
}

TEST_CASE("a fix changes a value where the mode sets it", "[explain]") {
    Model model = model_of({periodic(2, 10), periodic(5, 10)});
    model.modes = {{"light"}, {"heavy", {{.task = 0, .wcet = 6_ns}}}};
    CHECK(sentences_for(model, 1, {.mode = 1}).at(0) ==
          "Shorten the wcet of 't0' in mode 'heavy' from 6ns to 5ns (-17%).");
}

TEST_CASE("fixes that the work limit cuts short are marked", "[explain]") {
    const Model model = model_of({periodic(3, 4), periodic(2, 5)});
    CHECK_FALSE(find_fixes(model, analyze(model), 1, {.effort = 1e-9}).complete);
    CHECK_FALSE(best_fix(model, analyze(model), {.effort = 1e-9}));
}

} // namespace surely::explain_test
