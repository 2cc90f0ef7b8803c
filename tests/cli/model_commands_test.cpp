#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/sandbox.hpp"

#include <nlohmann/json.hpp>

namespace surely {
namespace {

TEST_CASE("init writes a model that passes and runs, and never overwrites") {
    const test::Sandbox sandbox;
    REQUIRE(sandbox.surely({"init"}).status == 0);
    const test::Outcome checked = sandbox.surely({"check", "model.yaml"});
    CHECK(checked.status == 0);
    CHECK(checked.err.empty());
    CHECK(sandbox.surely({"run", "model.yaml", "--for", "200ms"}).status == 0);
    sandbox.write("mine.yaml", "mine");
    CHECK(sandbox.surely({"init", "mine.yaml"}).status == 2);
    CHECK(sandbox.read("mine.yaml") == "mine");
}

TEST_CASE("every example validates against the schema, and a slip does not") {
    const test::Sandbox sandbox;
    sandbox.write("schema.json", sandbox.surely({"schema"}).out);
    sandbox.write("slip.yaml", "tasks: [{name: a, perod: 1ms}]");
    sandbox.write("starter.yaml", sandbox.surely({"init", "-"}).out);
    std::vector<std::string> command{"/usr/bin/python3", test::source_path("tests/cli/validate_schema.py"),
                                     "schema.json",      "slip.yaml",
                                     "starter.yaml",     test::source_path("tests/models/files/every_key.yaml")};
    for (const auto& entry : std::filesystem::recursive_directory_iterator(test::source_path("examples"))) {
        if (entry.path().extension() == ".yaml") {
            command.push_back(entry.path());
        }
    }
    const test::Outcome validated = sandbox.run(command);
    CHECK(validated.err.empty());
    CHECK(validated.out == "slip.yaml: Additional properties are not allowed ('perod' was unexpected)\n");
}

TEST_CASE("check gives the same for a table and for its import, and import never replaces the table") {
    const test::Sandbox sandbox;
    const std::string table = "Task,T,C\na,2,1\nb,5,2\nc,10,1\n";
    sandbox.write("set.csv", table);
    REQUIRE(sandbox.surely({"import", "set.csv", "--unit", "ms", "-o", "set.yaml"}).status == 0);
    const auto direct =
        nlohmann::json::parse(sandbox.surely({"check", "set.csv", "--unit", "ms", "--format", "json"}).out);
    CHECK(direct["tasks"][2]["response_ns"] == 10'000'000);
    CHECK(direct["tasks"] ==
          nlohmann::json::parse(sandbox.surely({"check", "set.yaml", "--format", "json"}).out)["tasks"]);
    CHECK(sandbox.surely({"import", "set.csv", "--unit", "ms", "-o", "set.csv"}).status == 2);
    CHECK(sandbox.read("set.csv") == table);
}

// The responses are those of MAST 1.6's classic_rm analysis, from the result files of its own examples.
TEST_CASE("MAST's examples give MAST's responses") {
    const auto [file, microseconds] = GENERATE(table<std::string, std::vector<std::int64_t>>({
        {"controller.txt", {46'000, 82'000, 276'000, 5'500}},
        {"lehoczky_example_3.txt", {52'000, 156'000}},
    }));
    const std::filesystem::path path = test::source_path("../shared/formats/mast/" + file);
    if (!std::filesystem::exists(path)) {
        WARN("skipped: MAST's example " << file << " is not here");
        return;
    }
    const test::Sandbox sandbox;
    const std::string model = sandbox.surely({"import", path, "--unit", "ms"}).out;
    const auto result = nlohmann::json::parse(sandbox.surely({"check", "-", "--format", "json"}, model).out);
    for (std::size_t task = 0; task < microseconds.size(); ++task) {
        CHECK(result["tasks"][task]["as_written"]["response_ns"] == microseconds[task] * 1000);
    }
}

} // namespace
} // namespace surely
