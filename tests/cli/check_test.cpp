#include "tests/cli/check_models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include <set>
#include <sstream>

namespace surely::test {
namespace {

using Catch::Contains;
using nlohmann::json;

std::vector<std::string> output_lines(const std::string& text) {
    std::vector<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);) {
        lines.push_back(line);
    }
    return lines;
}

Outcome check_text(const std::string& model, std::vector<std::string> options = {}) {
    const Sandbox sandbox;
    sandbox.write("model.yaml", model);
    options.insert(options.begin(), {"check", "model.yaml"});
    return sandbox.surely(options);
}

/// A good, a failing and an invalid model, and files that are none.
void write_model_folder(const Sandbox& sandbox) {
    sandbox.write("models/c/late.yml", two_task_model("17"));
    sandbox.write("models/b.yaml", "tasks:\n  - {name: a, perod: 1ms, wcet: 1us}\n");
    sandbox.write("models/a.yaml", two_task_model("5"));
    sandbox.write("models/notes.txt", "no model");
    sandbox.write("models/.github/ci.yml", "on: push");
}

} // namespace

TEST_CASE("check prints a table and its verdict") {
    const Outcome outcome = check_text(two_task_model("5"));
    CHECK(outcome.status == 0);
    CHECK(outcome.err.empty());
    CHECK_THAT(outcome.out, Contains("Task  Asked  Granted  Rank  Response  Deadline  Slack\n"
                                     "fast  sure   sure        1      2 ms     10 ms   8 ms  80.0%\n"
                                     "slow  sure   sure        2      7 ms     20 ms  13 ms  65.0%\n"));
    CHECK_THAT(outcome.out, Contains("Utilisation 45.0%."));
    CHECK(output_lines(outcome.out).back() == "Passed: every task gets what it asks for.");
}

TEST_CASE("a failed check gives the reason and a fix") {
    const Outcome outcome = check_text(two_task_model("17"));
    CHECK(outcome.status == 1);
    CHECK_THAT(outcome.out, Contains("- Task 'slow' is only best-effort. Not sure: ") &&
                                Contains("Failed: 1 of 2 tasks gets less than it asks for.") && Contains("Best fix: "));
    CHECK_THAT(outcome.out, !Contains("\033"));
}

TEST_CASE("check's JSON has every step of admission") {
    const Outcome outcome = Sandbox().surely({"check", "-", "--format", "json"}, admission_model);
    CHECK(outcome.status == 1);
    const json result = json::parse(outcome.out);
    CHECK(result["format"] == 1);
    CHECK(result["ok"] == false);
    CHECK(result["utilization"].get<double>() == Approx(1.9));
    CHECK_FALSE(result.contains("file"));
    json rows = json::array();
    for (const json& task : result["tasks"]) {
        rows.push_back({task["name"], task["requested"], task["as_written"]["response_ns"], task["granted"],
                        task["rank"], task["response_ns"], task["typical_response_ns"], task["slack_ns"]});
    }
    CHECK(rows == json::parse(R"([
        ["audio",   "sure",  2150000,  "sure",        1,    2150000,  2150000,  7850000],
        ["pointer", "maybe", 12650000, "maybe",       3,    null,     15800000, 4200000],
        ["video",   "sure",  null,     "sure",        2,    23200000, 14750000, 16800000],
        ["preview", "sure",  null,     "maybe",       4,    null,     25300000, 24700000],
        ["archive", "maybe", null,     "best-effort", null, null,     null,     null]])"));
    CHECK(result["findings"].size() == 2);
    CHECK(result["findings"][0]["line"] == 9);
}

TEST_CASE("--min-slack is exact to the nanosecond") {
    // slow ends after 18 of its 20 ms.
    const auto [wcet, least, status] = GENERATE(table<std::string, std::string, int>({
        {"14", "10%", 0},
        {"14.000001", "10%", 1},
        {"14", "10.0001%", 1},
        {"14", "2ms", 0},
        {"14", "2000001ns", 1},
        {"16", "0%", 0},
        {"14", "10", 2},
        {"14", "-1%", 2},
        {"14", "101%", 2},
        {"14", "ten%", 2},
    }));
    CAPTURE(wcet, least);
    const Outcome outcome = check_text(two_task_model(wcet), {"--min-slack=" + least});
    CHECK(outcome.status == status);
    CHECK((outcome.out.find("Task 'slow' has less than") != std::string::npos) == (status == 1));
    CHECK((outcome.err.find("--min-slack") != std::string::npos) == (status == 2));
}

TEST_CASE("check shows modes side by side, or one of them") {
    CHECK_THAT(check_text(two_mode_model).out, Contains("full") && Contains("quiet") && Contains("Change from"));
    const json both = json::parse(check_text(two_mode_model, {"--format", "json"}).out);
    CHECK(both["tasks"] == both["modes"][0]["tasks"]);
    CHECK(both["modes"][1]["tasks"][1]["enabled"] == false);
    CHECK(both["mode_changes"].size() == 2);
    const json one = json::parse(check_text(two_mode_model, {"--format", "json", "--mode", "quiet"}).out);
    CHECK(one["mode"] == "quiet");
    CHECK(one["tasks"] == both["modes"][1]["tasks"]);
    const Outcome unknown = check_text(two_mode_model, {"--mode", "loud"});
    CHECK(unknown.status == 2);
    CHECK_THAT(unknown.err, Contains("quiet"));
}

TEST_CASE("an invalid model gives errors and no result") {
    const Outcome outcome = check_text("tasks:\n  - {name: a, perod: 1ms, wcet: 1us}\n", {"--format", "json"});
    CHECK(outcome.status == 2);
    CHECK(outcome.out.empty());
    CHECK_THAT(outcome.err, Contains("model.yaml:2:15: error:"));
}

TEST_CASE("check goes through folders in a stable order, past a bad file") {
    const Sandbox sandbox;
    write_model_folder(sandbox);
    const Outcome outcome = sandbox.surely({"check", "models", "absent.yaml", "./models/a.yaml", "--format", "json"});
    CHECK(outcome.status == 2);
    json rows = json::array();
    for (const std::string& line : output_lines(outcome.out)) {
        const json result = json::parse(line);
        rows.push_back({result["file"], result["ok"], result.contains("errors")});
    }
    CHECK(rows == json::parse(R"([["models/a.yaml", true, false], ["models/b.yaml", false, true],
                                  ["models/c/late.yml", false, false], ["absent.yaml", false, true]])"));
    CHECK(output_lines(outcome.err).back() == "4 models: 1 passed, 1 failed, 2 invalid.");
    CHECK(output_lines(sandbox.surely({"check", "models"}).out).back() == "3 models: 1 passed, 1 failed, 1 invalid.");
    CHECK(sandbox.surely({"check", "models/a.yaml", "models/c"}).status == 1);
    sandbox.write("empty/notes.txt", "");
    CHECK_THAT(sandbox.surely({"check", "empty"}).err, Contains("holds no .yaml or .yml file"));
    CHECK(sandbox.surely({"check", "models/a.yaml", "--jobs", "0"}).status == 2);
}

TEST_CASE("the number of jobs changes no byte") {
    const Sandbox sandbox;
    write_model_folder(sandbox);
    for (int wcet = 1; wcet <= 18; ++wcet) {
        sandbox.write("models/" + std::to_string(wcet) + ".yaml", two_task_model(std::to_string(wcet)));
    }
    const std::string format = GENERATE("text", "json", "csv", "junit", "sarif");
    const Outcome alone = sandbox.surely({"check", "models", "--jobs", "1", "--format", format});
    const Outcome together = sandbox.surely({"check", "models", "--jobs", "8", "--format", format});
    CHECK_THAT(alone.out, Contains("models/18.yaml"));
    CHECK(alone.out == together.out);
    CHECK(alone.err == together.err);
}

TEST_CASE("users' text stays text in the table, JSON, Markdown and CSV") {
    const json result = json::parse(check_text(awkward_model, {"--format", "json"}).out);
    for (std::size_t index = 0; index < awkward_names.size(); ++index) {
        CHECK(result["tasks"][index]["name"] == awkward_names[index]);
    }
    CHECK_THAT(check_text(awkward_model).out, Contains("\na\"b</script>  sure") && Contains("\ntwo\\nlines    sure"));
    CHECK_THAT(check_text(awkward_model, {"--format", "markdown"}).out,
               Contains("### \\<b\\>bold\\</b\\>") && Contains("\n| a\"b\\</script\\> |") && Contains("\n| =1+1 |") &&
                   Contains("\n| x\\|y |") && Contains("\n| \\$(shell id) |") && Contains("\n| two\\\\nlines |"));
    CHECK_THAT(check_text(awkward_model, {"--format", "csv"}).out,
               Contains("\nmodel.yaml,,\"a\"\"b</script>\",sure,sure,1,10000000,1000000,10000000,0,500000,1500000,") &&
                   Contains(",\"'=1+1\",") && Contains(",x|y,") && Contains(",$(shell id),") &&
                   Contains(",\"two\nlines\","));
}

TEST_CASE("JUnit has a case for each task and an error for an invalid file") {
    const Sandbox sandbox;
    sandbox.write("a&b.yaml", awkward_model);
    const Outcome outcome = sandbox.surely({"check", "a&b.yaml", "absent.yaml", "--format", "junit"});
    pugi::xml_document document;
    REQUIRE(document.load_string(outcome.out.c_str()));
    const pugi::xml_node root = document.child("testsuites");
    CHECK(root.attribute("tests").as_int() == 6);
    CHECK(root.attribute("failures").as_int() == 1);
    CHECK(root.attribute("errors").as_int() == 1);
    std::vector<std::string> names;
    for (const pugi::xml_node test : root.find_child_by_attribute("name", "a&b.yaml").children("testcase")) {
        names.emplace_back(test.attribute("name").value());
        CHECK(test.child("failure").empty() == (names.size() < 5));
    }
    CHECK(names == std::vector(awkward_names.begin(), awkward_names.end()));
    CHECK_FALSE(root.last_child().child("testcase").child("error").empty());
}

TEST_CASE("SARIF points at the lines of tasks and of errors") {
    const Sandbox sandbox;
    write_model_folder(sandbox);
    sandbox.write("my models/odd.yaml", awkward_model);
    const json log = json::parse(sandbox.surely({"check", "models", "my models", "--format", "sarif"}).out);
    CHECK(log["version"] == "2.1.0");
    std::set<json> places;
    for (const json& result : log["runs"][0]["results"]) {
        const json& place = result["locations"][0]["physicalLocation"];
        places.insert(json::array({result["ruleId"], place["artifactLocation"]["uri"], place["region"]["startLine"]}));
    }
    CHECK(json(places) ==
          json::parse(R"([["downgraded", "models/c/late.yml", 5], ["downgraded", "my%20models/odd.yaml", 9],
                                          ["invalid-model", "models/b.yaml", 2]])"));
    CHECK_THAT(log["runs"][0]["results"].back()["message"]["text"].get<std::string>(), Contains("two\nlines"));
}

TEST_CASE("diff fails only when a guarantee is lost") {
    const Sandbox sandbox;
    sandbox.write("old.yaml", two_task_model("5"));
    sandbox.write("slower.yaml", two_task_model("9"));
    sandbox.write("late.yaml", two_task_model("17"));
    const Outcome slower = sandbox.surely({"diff", "old.yaml", "slower.yaml"});
    CHECK(slower.status == 0);
    CHECK_THAT(slower.out, Contains("slow  sure       7 ms -> 13 ms  +6 ms  13 ms -> 7 ms") &&
                               Contains("7.5 ms -> 5.5 ms") && Contains("No guarantee was lost."));
    const Outcome late = sandbox.surely({"diff", "old.yaml", "late.yaml", "--format", "json"});
    CHECK(late.status == 1);
    const json result = json::parse(late.out);
    CHECK(result["lost"] == 1);
    CHECK(result["tasks"][0]["change"] == "same");
    CHECK(result["tasks"][1]["change"] == "lost");
    CHECK(result["tasks"][1]["old"]["response_ns"] == 7'000'000);
    CHECK(result["tasks"][1]["new"]["max_wcet_ns"] == 16'000'000);
    CHECK(sandbox.surely({"diff", "late.yaml", "old.yaml"}).status == 0);
    CHECK(sandbox.surely({"diff", "late.yaml", "late.yaml"}).status == 0);
    CHECK(sandbox.surely({"diff", "-", "late.yaml"}, two_task_model("5")).status == 1);
    CHECK(sandbox.surely({"diff", "old.yaml", "absent.yaml"}).status == 2);
}

TEST_CASE("diff matches tasks and modes by name") {
    const Sandbox sandbox;
    sandbox.write("old.yaml", "unit: ms\ntasks:\n  - {name: video, period: 40, wcet: 16}\n"
                              "  - {name: menu, period: 100, wcet: 1}\n");
    sandbox.write("new.yaml", two_mode_model);
    const Outcome outcome = sandbox.surely({"diff", "old.yaml", "new.yaml", "--format", "json"});
    CHECK(outcome.status == 0);
    const json result = json::parse(outcome.out);
    json rows = json::array();
    for (const json& task : result["tasks"]) {
        rows.push_back({task["mode"], task["name"], task["change"]});
    }
    CHECK(rows == json::parse(R"([["full", "audio", "added"], ["full", "video", "changed"], ["full", "menu", "removed"],
                         ["quiet", "audio", "added"], ["quiet", "video", "removed"], ["quiet", "menu", "removed"]])"));
}

TEST_CASE("a German locale changes no result") {
    const Sandbox sandbox;
    REQUIRE(sandbox.run({"localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./de_DE"}).status == 0);
    const auto in_locale = [&](const std::string& locale, std::vector<std::string> words) {
        words.insert(words.begin(), {"env", "LOCPATH=" + sandbox.path().string(), "LC_ALL=" + locale});
        return sandbox.run(words).out;
    };
    REQUIRE(in_locale("de_DE", {"printf", "%.1f", "1"}) == "1,0");
    sandbox.write("model.yaml", admission_model + "  - {name: Größe, period: 1000.5, wcet: 0.25}\n");
    const std::vector<std::vector<std::string>> commands{
        {"check", "model.yaml"},
        {"check", "model.yaml", "--format", "json", "--min-slack", "2.5%"},
        {"check", "model.yaml", "--format", "csv"},
        {"report", "model.yaml", "-o", "-"},
    };
    for (std::vector<std::string> words : commands) {
        words.insert(words.begin(), build_path("bin/surely"));
        const std::string plain = in_locale("C", words);
        CHECK_THAT(plain, Contains("Größe"));
        CHECK(in_locale("de_DE", words) == plain);
    }
}

} // namespace surely::test
