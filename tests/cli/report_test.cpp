#include "models/version.hpp"
#include "tests/cli/check_models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <set>
#include <sstream>

namespace surely::test {
namespace {

using Catch::Contains;

std::string section_of(const std::string& page, const std::string& id) {
    const std::size_t start = page.find("<section id=\"" + id + "\">");
    return start == std::string::npos ? "" : page.substr(start, page.find("</section>", start) - start);
}

std::string page_for(const std::string& model) {
    return Sandbox().surely({"report", "-", "-o", "-"}, model).out;
}

/// The document as the browser has parsed it.
Outcome open_in_chromium(const Sandbox& sandbox, const std::string& file) {
    std::vector<std::string> words{"timeout",
                                   "120",
                                   "chromium",
                                   "--headless",
                                   "--disable-gpu",
                                   "--disable-quic",
                                   "--no-first-run",
                                   "--disable-background-networking",
                                   "--disable-component-update",
                                   "--disable-sync",
                                   "--enable-logging=stderr",
                                   "--user-data-dir=" + sandbox.path("profile").string(),
                                   "--dump-dom"};
    if (geteuid() == 0) {
        words.emplace_back("--no-sandbox");
    }
    words.push_back("file://" + sandbox.path(file).string());
    return sandbox.run(words);
}

} // namespace

TEST_CASE("the report names its tool and its model, and is the same bytes each time") {
    const Sandbox sandbox;
    sandbox.write("model.yaml", admission_model);
    CHECK(sandbox.surely({"report", "model.yaml", "-o", "first.html"}).status == 1);
    CHECK(sandbox.surely({"report", sandbox.path("model.yaml"), "-o", "second.html"}).status == 1);
    const std::string page = sandbox.read("first.html");
    CHECK(page == sandbox.read("second.html"));
    CHECK_THAT(page, Contains(sandbox.run({"sha256sum", "model.yaml"}).out.substr(0, 64)));
    CHECK_THAT(page, Contains("Surely " + std::string(version())));
    CHECK(page.find("Failed: 2 of 5 tasks get less than they ask for.") < page.find("<section"));
    CHECK_THAT(page, !Contains("http:") && !Contains("https:") && !Contains("src=") && !Contains("url("));
}

TEST_CASE("the report takes responses apart and draws them") {
    const std::string page = page_for(two_task_model("9"));
    // slow: its own 9 ms and two jobs of fast, against a deadline of 20 ms.
    CHECK_THAT(section_of(page, "responses"), Contains("fast, 2 jobs: 4 ms") &&
                                                  Contains(R"(class="own" x="0.00%" y="6" width="45.00%")") &&
                                                  Contains(R"(class="interference" x="45.00%" y="6" width="20.00%")"));
    CHECK_THAT(section_of(page, "timeline"), Contains("<title>2ms to 10ms") && Contains("<title>12ms to 13ms"));
    CHECK_THAT(section_of(page, "margins"), Contains(">16 ms<") && Contains(">5.5 ms<"));
    CHECK_THAT(section_of(page, "assumptions"), Contains("does not enforce it"));
    CHECK(section_of(page, "kernel").empty());
    CHECK_THAT(section_of(page_for(two_mode_model), "modes"), Contains("quiet") && Contains("Takes at most"));
}

TEST_CASE("a C40 report has costs, memory and a run") {
    const Sandbox sandbox;
    const std::string model = source_path("examples/conference.yaml");
    const Outcome outcome = sandbox.surely({"report", model, "--run", "--for", "200ms", "-o", "-"});
    CHECK(outcome.status == 0);
    CHECK_THAT(section_of(outcome.out, "kernel"), Contains("Cycles"));
    CHECK_THAT(section_of(outcome.out, "memory"), Contains("stacks"));
    CHECK_THAT(section_of(outcome.out, "resources"), Contains("mixer"));
    CHECK_THAT(section_of(outcome.out, "run"), Contains("No sure task missed") && Contains(">20</td>"));
    CHECK(sandbox.surely({"report", model, "--run", "--for", "200ms", "-o", "-"}).out == outcome.out);
}

TEST_CASE("without a toolchain the report is written, and says what it lacks") {
    const Sandbox sandbox;
    std::vector<std::string> words{"env",      "SURELY_TOOLCHAIN=" + sandbox.path().string(), build_path("bin/surely"),
                                   "report",   source_path("examples/conference.yaml"),       "-o",
                                   "page.html"};
    const Outcome outcome = sandbox.run(words);
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err, Contains("Memory use is left out"));
    CHECK_THAT(sandbox.read("page.html"), Contains("Memory use is left out") && Contains("Kernel costs"));
    words.emplace_back("--run");
    CHECK(sandbox.run(words).status == 2);
    CHECK_THAT(sandbox.read("page.html"), Contains("Memory use and the run are left out"));
}

TEST_CASE("the report never replaces its model") {
    const Sandbox sandbox;
    sandbox.write("model.yaml", admission_model);
    CHECK(sandbox.surely({"report", "model.yaml", "-o", "./model.yaml"}).status == 2);
    CHECK(sandbox.read("model.yaml") == admission_model);
}

TEST_CASE("the report stays small for far-apart periods") {
    const std::string page = page_for("tasks:\n  - {name: fast, period: 2us, wcet: 1us}\n"
                                      "  - {name: slow, period: 10007s, wcet: 3001s}\n");
    CHECK_THAT(page, Contains("Passed") && Contains("The drawing ends early"));
    CHECK(page.size() < 300'000);
}

TEST_CASE("the commands in the CI examples work") {
    const Sandbox sandbox;
    sandbox.write("models/flight.yaml", file_content(source_path("examples/papabench.yaml")));
    sandbox.write("models/.before.yaml", sandbox.read("models/flight.yaml"));
    REQUIRE(sandbox.surely({"generate", "models/flight.yaml", "-o", "firmware"}).status == 0);
    std::istringstream page(file_content(source_path("docs/ci.md")));
    std::set<std::string> commands;
    for (std::string line; std::getline(page, line);) {
        for (const std::string prefix : {"", "    - ", "      - run: "}) {
            if (line.starts_with(prefix + "surely ")) {
                commands.insert(line.substr(prefix.size()));
            }
        }
    }
    REQUIRE(commands.size() >= 5);
    for (const std::string& command : commands) {
        const Outcome outcome = sandbox.run(
            {"env", "GITHUB_STEP_SUMMARY=summary.md", "sh", "-c", "PATH=$0:$PATH; " + command, build_path("bin")});
        CAPTURE(command, outcome.err);
        CHECK(outcome.status == 0);
    }
    CHECK_THAT(sandbox.read("summary.md"), Contains("1 passed"));
}

TEST_CASE("Chromium reads the report, with users' text as text") {
    const Sandbox sandbox;
    if (sandbox.run({"sh", "-c", "command -v chromium"}).status != 0) {
        WARN("skipped: chromium is not installed");
        return;
    }
    sandbox.write("model.yaml", awkward_model);
    REQUIRE(sandbox.surely({"report", "model.yaml", "-o", "page.html"}).status == 1);
    const Outcome browser = open_in_chromium(sandbox, "page.html");
    REQUIRE(browser.status == 0);
    CHECK_THAT(browser.out, Contains("<h1>&lt;b&gt;bold&lt;/b&gt;</h1>") && !Contains("<b>") && !Contains("<i>"));
    for (const char* name : {"a\"b&lt;/script&gt;", "=1+1", "x|y", "$(shell id)", "two\\nlines"}) {
        CHECK_THAT(section_of(browser.out, "tasks"), Contains(fmt::format("<td>{}</td>", name)));
    }
    CHECK_THAT(section_of(browser.out, "timeline"), Contains("</rect>"));
    // A bad attribute of a drawing, or anything that the page tried to fetch, is logged there.
    CHECK_THAT(browser.err, !Contains(":CONSOLE"));
}

} // namespace surely::test
