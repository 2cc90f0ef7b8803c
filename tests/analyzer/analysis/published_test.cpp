// Results that others have published. data/README.md names the sources.
#include "analyzer/analysis.hpp"

#include "tests/analyzer/analysis/models.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"

#include <cmath>
#include <fstream>
#include <map>
#include <sstream>

namespace surely::analysis_test {
namespace {

using Row = std::map<std::string, std::string>;

std::vector<std::string> split(const std::string& text, char separator) {
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);) {
        parts.push_back(part);
    }
    return parts;
}

std::vector<Row> rows_of(const std::string& name) {
    std::ifstream file(test::source_path("tests/analyzer/analysis/data/" + name + ".csv"));
    std::string line;
    REQUIRE(std::getline(file >> std::ws, line));
    const auto cells_of = [](std::string text) {
        std::erase(text, '\r');
        return split(text, ',');
    };
    const std::vector<std::string> header = cells_of(line);
    std::vector<Row> rows;
    while (std::getline(file, line)) {
        const std::vector<std::string> cells = cells_of(line);
        Row& row = rows.emplace_back();
        for (std::size_t column = 0; column < cells.size(); ++column) {
            row[header.at(column)] = cells[column];
        }
    }
    return rows;
}

Duration microseconds(const std::string& text) {
    return Duration(text.empty() ? 0 : std::llround(std::stod(text) * 1000));
}

Task task_of(Row row) {
    Task task{.name = row["name"], .period = microseconds(row["period"]), .wcet = microseconds(row["wcet"])};
    task.jitter = microseconds(row["jitter"]);
    if (!row["deadline"].empty()) {
        task.deadline = microseconds(row["deadline"]);
    }
    if (!row["priority"].empty()) {
        task.priority = std::stoll(row["priority"]);
    }
    for (const std::string& section : split(row["critical_sections"], ';')) {
        task.uses.push_back({split(section, ':').at(0), microseconds(split(section, ':').at(1))});
    }
    return task;
}

Model published_model(const std::vector<Row>& rows, Platform platform = {}) {
    platform.priorities = PriorityOrder::explicit_priorities;
    Model model{.platform = platform};
    for (const Row& row : rows) {
        model.tasks.push_back(task_of(row));
    }
    return model;
}

void check_published(std::vector<Row> rows, const Platform& platform = {}) {
    const Analysis analysis = analyze(published_model(rows, platform));
    for (std::size_t task = 0; task < rows.size(); ++task) {
        CAPTURE(rows[task]["name"]);
        CHECK(analysis.tasks[task].as_written.blocking == microseconds(rows[task]["blocking"]));
        CHECK(analysis.tasks[task].as_written.response.time == microseconds(rows[task]["published_response"]));
    }
}

} // namespace

TEST_CASE("Lehoczky's sets, whose worst job is not the first") {
    check_published(rows_of("lehoczky_26_62"));
    check_published(rows_of("lehoczky_52_52"));
    CHECK(analyze(published_model(rows_of("lehoczky_26_62"))).tasks[1].as_written.response.job == 4);
}

TEST_CASE("Lehoczky's second set passes only against deadline-monotonic order") {
    Model model = published_model(rows_of("lehoczky_52_52"));
    model.platform.priorities = PriorityOrder::deadline_monotonic;
    CHECK_FALSE(admits_all(model));
    model.platform.priorities = PriorityOrder::optimal;
    const Analysis analysis = analyze(model);
    CHECK(analysis.ok);
    CHECK(analysis.tasks[0].response.time == 108_us);
    CHECK(analysis.tasks[1].response.time == 52_us);
}

TEST_CASE("MAST's examples with ceiling locks") {
    check_published(rows_of("mast_controller"), {.context_switch = 250_ns});
    check_published(rows_of("mast_5_2_4_ceiling"));
}

TEST_CASE("under inheritance the matching is tighter than MAST's bound") {
    // t4 on data_3 (18) and t6 on data_1 (10). MAST adds up both tasks' holds of data_3, which cannot both block.
    std::vector<Row> rows = rows_of("mast_5_2_4_inheritance");
    rows[1]["blocking"] = rows[2]["blocking"] = "28";
    rows[1]["published_response"] = "63"; // 28 + 31 + 2 * 2
    rows[2]["published_response"] = "85"; // 28 + 20 + 31 + 3 * 2
    check_published(rows, {.locking = Locking::inheritance});
}

TEST_CASE("150 sets solved by MAST and pyCPA") {
    std::map<std::string, std::vector<Row>> sets;
    for (const Row& row : rows_of("peer_vectors")) {
        sets[row.at("set")].push_back(row);
    }
    REQUIRE(sets.size() == 150);
    for (const auto& [set, rows] : sets) {
        std::vector<Task> tasks;
        for (const Row& row : rows) {
            tasks.push_back(task_of(row));
            tasks.back().blocking = microseconds(row.at("blocking"));
        }
        const Analysis analysis = analyze(in_given_order(tasks));
        for (std::size_t task = 0; task < rows.size(); ++task) {
            INFO("set " + set + ", task " + std::to_string(task));
            CHECK(analysis.tasks[task].as_written.response.time == microseconds(rows[task].at("response")));
            CHECK(analysis.tasks[task].as_written.response.exact);
        }
    }
}

TEST_CASE("Rover's six fastest tasks fill the processor exactly") {
    Model model = published_model(rows_of("ardupilot_rover"));
    model.platform.priorities = PriorityOrder::rate_monotonic;
    const Analysis analysis = analyze(model);
    REQUIRE(model.tasks.size() == 45);
    for (std::size_t task = 0; task < model.tasks.size(); ++task) {
        CHECK(analysis.tasks[task].granted ==
              (model.tasks[task].period == 2500_us ? Guarantee::sure : Guarantee::best_effort));
    }
}

} // namespace surely::analysis_test
