#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

using namespace surely::test;
using Catch::Contains;

namespace {

std::string one_task_on_c40(const std::string& keys, const std::string& platform = "") {
    return "name: one\nplatform: {cpu: c40, tick: 1ms" + platform + "}\ntasks:\n  - {name: a, period: 10ms, " + keys +
           "}\n";
}

} // namespace

TEST_CASE("generate: the folder builds with make alone, to the bytes that --build gives anywhere") {
    const Sandbox box;
    box.write("m.yaml", one_task_on_c40("wcet: 1ms"));
    box.write("elsewhere/renamed.yaml", box.read("m.yaml"));
    REQUIRE(box.surely({"generate", "m.yaml", "-o", "made"}).status == 0);
    REQUIRE(box.surely({"generate", "elsewhere/renamed.yaml", "-o", "built", "--build"}).status == 0);
    const std::string toolchain = toolchain_program("as").parent_path().parent_path();
    REQUIRE(box.run({"make", "-C", "made", "SURELY_TOOLCHAIN=" + toolchain}).status == 0);
    CHECK(box.run({"diff", "-r", "--exclude=*.o", "made", "built"}).out.empty());
    CHECK(box.read("made/firmware.out") == box.read("built/firmware.out"));
    CHECK(box.read("made/report.json") == box.surely({"check", "m.yaml", "--format", "json"}).out);
    CHECK_THAT(box.read("made/report.html"), Contains("id=\"memory\""));
}

TEST_CASE("generate --check names what is out of date and writes nothing") {
    const Sandbox box;
    box.write("m.yaml", one_task_on_c40("wcet: 1ms"));
    CHECK(box.surely({"generate", "m.yaml", "-o", "fw", "--check"}).status == 1);
    CHECK_FALSE(std::filesystem::exists(box.path("fw")));
    REQUIRE(box.surely({"generate", "m.yaml", "-o", "fw"}).status == 0);
    CHECK(box.surely({"generate", "m.yaml", "-o", "fw", "--check"}).status == 0);

    box.write("m.yaml", one_task_on_c40("wcet: 2ms"));
    const Outcome stale = box.surely({"generate", "m.yaml", "-o", "fw", "--check"});
    CHECK(stale.status == 1);
    CHECK_THAT(stale.out, Contains("fw/report.json is out of date") && !Contains("Makefile"));
}

TEST_CASE("generate refuses with the way out, and leaves no folder") {
    const std::string small_memory = ", memory: [{name: ram, origin: 0x300000, length: 2048}]";
    const auto [model, status, remedy] = GENERATE_COPY(table<std::string, int, std::string>({
        {one_task_on_c40("wcet: 11ms"), 1, "--accept-downgrades"},
        {"tasks: [{name: a, period: 10ms, wcet: 1ms}]\n", 2, "cpu: c40"},
        {one_task_on_c40("wcet: 1ms, stack: 4000", small_memory), 2, "platform.memory"},
    }));
    const Sandbox box;
    const Outcome outcome = box.surely({"generate", "-", "-o", "fw"}, model);
    CHECK(outcome.status == status);
    CHECK_THAT(outcome.err, Contains(remedy));
    CHECK(std::filesystem::is_empty(box.path()));
}

TEST_CASE("generate --build without a toolchain leaves the earlier firmware whole") {
    const Sandbox box;
    box.write("m.yaml", one_task_on_c40("wcet: 1ms"));
    REQUIRE(box.surely({"generate", "m.yaml", "-o", "fw", "--build"}).status == 0);
    REQUIRE(box.run({"cp", "-r", "fw", "before"}).status == 0);
    box.write("m.yaml", one_task_on_c40("wcet: 2ms"));
    const Outcome outcome = box.run({"env", "SURELY_TOOLCHAIN=" + box.path("none").string(), build_path("bin/surely"),
                                     "generate", "m.yaml", "-o", "fw", "--build"});
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Contains("SURELY_TOOLCHAIN"));
    CHECK(box.run({"diff", "-r", "fw", "before"}).status == 0);
}
