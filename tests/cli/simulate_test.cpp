// `surely simulate` and `surely revise`, as a user runs them.
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

#include <nlohmann/json.hpp>

namespace surely {
namespace {

constexpr const char* two_tasks = R"(unit: ms
tasks:
  - {name: 'a"b=@', period: 10, wcet: 2, uses: [{resource: bus, hold: 1}]} # a guess
  - {name: slow, period: 20, wcet: 9}
modes: [{name: full}, {name: half, tasks: {slow: {period: 40}}}]
)";

TEST_CASE("simulate counts jobs, and its trace adds up to them") {
    const test::Sandbox box;
    box.write("m.yaml", two_tasks);
    const test::Outcome run = box.surely(
        {"simulate", "m.yaml", "--for", "200", "--request", "half@95", "--trace", "t.json", "--format", "json"});
    REQUIRE(run.status == 0);
    const auto result = nlohmann::json::parse(run.out);
    CHECK(result["tasks"][0]["jobs"] == 20);
    CHECK(result["tasks"][1]["jobs"] == 8); // at 0, 20, ... 100, 140 and 180
    CHECK(result["tasks"][1]["max_response_ns"] == 13'000'000);
    CHECK(result["configurations"][1]["time_ns"] == 105'000'000);

    std::map<std::string, double> microseconds;
    const auto trace = nlohmann::json::parse(box.read("t.json"));
    for (const auto& event : trace["traceEvents"]) {
        microseconds[event["name"]] += event.value("dur", 0.0);
    }
    CHECK(microseconds["a\"b=@"] == 40'000);
    CHECK(microseconds["bus"] == 20'000);
    CHECK(microseconds["slow"] == 72'000);
    CHECK(microseconds.contains("half"));
}

TEST_CASE("simulate fails when an injected load makes a sure task miss") {
    const test::Outcome run = test::Sandbox().surely({"simulate", "-", "--load", "a\"b=@=400%@..20ms"}, two_tasks);
    CHECK(run.status == 1);
    CHECK_THAT(run.out, Catch::Contains("2 sure tasks missed a deadline or exceeded a bound."));
}

TEST_CASE("revise shows the new verdicts, and edits only with -o") {
    const test::Sandbox box;
    box.write("m.yaml", two_tasks);
    box.write("s.csv", "task,time\nslow,12\nslow,14\n");
    const test::Outcome shown = box.surely({"revise", "m.yaml", "s.csv"});
    CHECK(shown.status == 1);
    CHECK_THAT(shown.out, Catch::Contains("16.8 ms") && Catch::Contains("maybe") && Catch::Contains("not a proven"));
    CHECK(box.read("m.yaml") == two_tasks);
    CHECK(box.surely({"revise", "m.yaml", "s.csv", "--margin", "7%", "-o", "m.yaml"}).status == 0);
    CHECK_THAT(box.read("m.yaml"), Catch::Contains("wcet: 15,") && Catch::Contains("# a guess"));
}

TEST_CASE("simulate and revise refuse bad usage, and lose nothing") {
    const test::Sandbox box;
    box.write("m.yaml", two_tasks);
    box.write("s.csv", "task,time\nslow,1\n");
    box.write("bad.csv", "task,time\nslow,1\nslwo,2\n");
    const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
        {{"simulate", "m.yaml", "--for", "0"}, "above zero"},
        {{"simulate", "m.yaml", "--for", "9e9s"}, "would take hours"},
        {{"simulate", "m.yaml", "--load", "slow"}, "TASK=TIME"},
        {{"simulate", "m.yaml", "--load", "fast=1"}, "no such task"},
        {{"simulate", "m.yaml", "--load", "slow=1@5..2"}, "must end after"},
        {{"simulate", "m.yaml", "--request", "none@1"}, "no such mode"},
        {{"simulate", "m.yaml", "--trace", "m.yaml"}, "destroy the input"},
        {{"revise", "m.yaml", "bad.csv", "-o", "m.yaml"}, "bad.csv:3:6: error: the model has no task 'slwo'"},
        {{"revise", "m.yaml", "s.csv", "--margin", "20"}, "percentage"},
        {{"revise", "m.yaml", "s.csv", "-o", "s.csv"}, "destroy the input"},
    };
    for (const auto& [words, cause] : cases) {
        const test::Outcome outcome = box.surely(words);
        CHECK(outcome.status == 2);
        CHECK_THAT(outcome.err, Catch::Contains(cause));
    }
    CHECK(box.read("m.yaml") == two_tasks);
}

} // namespace
} // namespace surely
