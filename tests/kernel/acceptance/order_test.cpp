// Who runs when, in the cases that have tripped other kernels.
#include "tests/kernel/acceptance/trial.hpp"
#include "tests/support/catch.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace surely::test {
namespace {

/// Collects a run's events of one kind.
struct EventLog {
    Event::Kind kind;
    std::vector<Event> events{};

    RunOptions options(Duration duration) {
        return {.duration = duration, .sink = [this](const Event& event) {
                    if (event.kind == kind && event.actor.kind == Actor::Kind::task) {
                        events.push_back(event);
                    }
                }};
    }
};

std::string many_tasks(int count, const std::function<std::string(int)>& timing) {
    std::string text = "platform: {cpu: c40, scheduler: sim, tick: 5ms}\ntasks:\n";
    for (int index = 0; index < count; ++index) {
        text += fmt::format("  - {{name: t{}, period: 100ms, wcet: 100us, {}}}\n", index, timing(index));
    }
    return text;
}

TEST_CASE("any number of tasks run in the order of their priorities", "[acceptance]") {
    const int count = GENERATE(16, 33, 65, 256);
    const int sharing = GENERATE(1, 20);
    // 7 is coprime to each count, so this is a permutation.
    const auto priority = [&](int index) { return index * 7 % count / sharing; };
    EventLog completions{Event::Kind::completion};
    const Trial trial =
        run_trial(many_tasks(count, [&](int index) { return fmt::format("priority: {}", priority(index)); }),
                  completions.options(200_ms));
    INFO(count << " tasks, " << sharing << " at each priority");
    CHECK(trial.system.ok);
    CHECK_THAT(broken_promises(trial), Catch::Equals(""));
    REQUIRE(std::ssize(completions.events) == 2 * count);
    CHECK(std::ranges::is_sorted(completions.events, {}, [&](const Event& event) {
        return std::pair(event.start, -priority(static_cast<int>(event.actor.index)));
    }));
}

TEST_CASE("more tasks than the kernel can run are refused", "[acceptance]") {
    CHECK_THROWS_WITH(kernel_model(many_tasks(257, [](int) { return "priority: 1"; })),
                      Catch::Contains("up to 256 tasks"));
}

TEST_CASE("tasks of one priority are served as they come", "[acceptance]") {
    EventLog completions{Event::Kind::completion};
    run_trial(R"(
platform: {cpu: c40, tick: 1ms}
tasks:
  - {name: third, period: 20ms, wcet: 1ms, priority: 1, start: 2ms}
  - {name: first, period: 20ms, wcet: 4ms, priority: 1}
  - {name: second, period: 20ms, wcet: 1ms, priority: 1, start: 1ms}
  - {name: intruder, period: 20ms, wcet: 1ms, priority: 2, start: 3ms}
)",
              completions.options(10_ms));
    std::vector<std::size_t> order;
    std::ranges::transform(completions.events, std::back_inserter(order),
                           [](const Event& event) { return event.actor.index; });
    CHECK(order == std::vector<std::size_t>{3, 1, 2, 0});
}

TEST_CASE("a period off the tick grid is charged as jitter and does not drift", "[acceptance]") {
    const Trial trial = run_trial("platform: {cpu: c40, tick: 5ms}\ntasks: [{name: frame, period: 33ms, wcet: 1ms}]",
                                  {.duration = 33_s});
    CHECK_THAT(broken_promises(trial), Catch::Equals(""));
    CHECK(trial.observed("frame").jobs == 1000);
    CHECK(trial.observed("frame").max_response > 5_ms);
    CHECK(trial.observed("frame").bound < 5100_us);
}

TEST_CASE("after a job of several periods, releases stay on their grid and all are accounted for", "[acceptance]") {
    const auto [platform, policy, jobs] = GENERATE(table<std::string, std::string, int>({
        {"co", "", 20},                      // the backlog is worked off
        {"sim", ", on_overrun: defer", 17},  // 35 ms take four budgets of 9 ms
        {"sim", ", on_overrun: demote", 17}, // the job ends at 35 ms, and the next is that of 40 ms
        {"sim", ", on_overrun: abort", 19},
    }));
    INFO(platform << policy);
    EventLog completions{Event::Kind::completion};
    const Trial trial = run_trial(fmt::format("platform: {{cpu: c40, scheduler: {}, tick: 1ms}}\nsources: [bodies.s]\n"
                                              "tasks: [{{name: late, period: 10ms, wcet: 9ms, entry: _late{}}}]",
                                              platform, policy),
                                  completions.options(200_ms), R"(
        .global _late
        .bss    calls, 1
_late:  ldpk    @calls
        ldi     @calls, r0
        stik    1, @calls
        retsnz
        ldhi    2, ar0          ; 175,000 passes of four cycles: 35 ms
        or      43928, ar0
        dbu     ar0, $
        rets
)");
    CHECK(trial.observed("late").jobs == jobs);
    CHECK(trial.observed("late").dropped == 20 - jobs);
    REQUIRE_FALSE(completions.events.empty());
    CHECK(completions.events.back().start == 190_ms);
    CHECK(completions.events.back().end < 190_ms + 50_us);
}

} // namespace
} // namespace surely::test
