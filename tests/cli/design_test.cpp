// explain, margins and tune, as a user runs them.
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace surely::design_test {
namespace {

using Catch::Contains;
using test::Outcome;
using test::Sandbox;

/// 'slow' needs 5 ms and two jobs of 'fast', so 17 ms, and has 14.
std::string late_model(const std::string& platform = "{}", const std::string& wcet = "5ms",
                       const std::string& period = "14ms") {
    return fmt::format(R"(# two loops
platform: {}
tasks:
  - {{name: fast, period: 10ms, wcet: 6ms}}
  - name: slow
    period: {} # or slower
    period_range: [5ms, 40ms]
    wcet: {}
)",
                       platform, period, wcet);
}

nlohmann::json json_of(std::vector<std::string> arguments, const std::string& model) {
    arguments.insert(arguments.end(), {"--format", "json"});
    return nlohmann::json::parse(Sandbox().surely(arguments, model).out);
}

int check_status(const std::string& model) {
    return Sandbox().surely({"check", "-"}, model).status;
}

} // namespace

TEST_CASE("explain shows the parts, the timeline and the fixes", "[design]") {
    const Outcome outcome = Sandbox().surely({"explain", "-", "slow"}, late_model());
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out, Contains("  own         its execution         5 ms  29.4%\n"
                                     "  preemption  fast              2  12 ms  70.6%\n"
                                     "  response                         17 ms\n"));
    // A column is 250 us.
    const auto columns = [](std::size_t milliseconds, char mark) { return std::string(milliseconds * 4, mark); };
    CHECK_THAT(outcome.out,
               Contains("  fast        " + columns(6, '#') + columns(4, ' ') + columns(6, '#') + "\n") &&
                   Contains("  slow        " + columns(6, '.') + columns(4, '#') + columns(6, '.') + "####") &&
                   Contains("  (deadline)  " + columns(13, ' ') + "   !\n"));
    CHECK_THAT(outcome.out, Contains("Lengthen the period of 'slow' from 14ms to 17ms (+21%)."));

    const nlohmann::json json = json_of({"explain", "-", "slow"}, late_model());
    CHECK(json["scenario"] == "as-written");
    CHECK(json["response_ns"] == 17'000'000);
    CHECK(json["parts"][1]["jobs"] == 2);
    CHECK(json["fixes"].back()["changes"][0]["value_ns"].is_number());
    CHECK(json["timeline"][0]["start_ns"] == 0);
}

TEST_CASE("the design commands refuse bad usage", "[design]") {
    const auto [arguments, message] = GENERATE(table<std::vector<std::string>, std::string>({
        {{"explain", "-", "slwo"}, "the model has no task 'slwo'; did you mean 'slow'?"},
        {{"margins", "-", "--effort", "0"}, "--effort must be above 0"},
        {{"margins", "-", "--mode", "quiet"}, "the model has no mode 'quiet'"},
        {{"tune", "-", "-o", "-", "--format", "json"}, "cannot both go to standard output"},
        {{"tune", "-", "-o", "no/such/folder.yaml"}, "no/such/folder.yaml"},
    }));
    const Outcome outcome = Sandbox().surely(arguments, late_model());
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains(message));
}

TEST_CASE("a margin passes `check`, and one nanosecond further fails", "[design]") {
    const std::string platform =
        GENERATE("{}", "{tick: 2ms, context_switch: 10us}", "{cpu: c40, scheduler: sim}", "{cpu: c40, tick: 1ms}");
    CAPTURE(platform);
    const nlohmann::json slow = json_of({"margins", "-"}, late_model(platform))["tasks"][1];
    const auto time = [&](const char* key, std::int64_t further) {
        return fmt::format("{}ns", slow[key].get<std::int64_t>() + further);
    };
    CHECK(check_status(late_model(platform, time("max_wcet_ns", 0))) == 0);
    CHECK(check_status(late_model(platform, time("max_wcet_ns", 1))) == 1);
    CHECK(check_status(late_model(platform, "5ms", time("min_period_ns", 0))) == 0);
    CHECK(check_status(late_model(platform, "5ms", time("min_period_ns", -1))) == 1);
}

TEST_CASE("margins show how far off a failing set is", "[design]") {
    const Outcome outcome = Sandbox().surely({"margins", "-"}, late_model());
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out, Contains("slow  5 ms     4 ms  -20.0%   14 ms     17 ms  +21.4%\n"));
    // Both jobs end within the first period at 10 / 11 of their wcets.
    CHECK_THAT(outcome.out, Contains("Largest factor on all wcets  x0.909\n"));
    CHECK(json_of({"margins", "-"}, late_model())["wcet_scale"] == 0.909090);
}

TEST_CASE("tune writes only the new period, and the file passes", "[design]") {
    const auto [platform, period] = GENERATE(table<std::string, std::string>(
        {{"{}", "17ms"}, {"{tick: 2ms}", "18ms"}, {"{cpu: c40, tick: 1ms}", "18ms"}, {"{cpu: c40}", "18ms"}}));
    const Sandbox sandbox;
    sandbox.write("model.yaml", late_model(platform));
    CHECK(sandbox.surely({"tune", "model.yaml", "-o", "-"}).out == late_model(platform, "5ms", period));
    CHECK(sandbox.surely({"tune", "model.yaml", "-o", "model.yaml"}).status == 0);
    CHECK(sandbox.read("model.yaml") == late_model(platform, "5ms", period));
    CHECK(sandbox.surely({"check", "model.yaml"}).status == 0);
}

TEST_CASE("tune shows before and after, or writes nothing and says why", "[design]") {
    const nlohmann::json slow = json_of({"tune", "-", "--harmonic"}, late_model())["tasks"][1];
    CHECK(slow["before"]["granted"] == "best-effort");
    CHECK(slow["after"]["granted"] == "sure");
    CHECK(slow["after"]["period_ns"] == 20'000'000);

    const Sandbox sandbox;
    const Outcome outcome = sandbox.surely({"tune", "-", "-o", "tuned.yaml"}, late_model("{}", "30ms"));
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out, Contains("at the end of its range, 'slow' gets") && Contains("There is no solution."));
    CHECK_FALSE(std::filesystem::exists(sandbox.path("tuned.yaml")));
}

} // namespace surely::design_test
