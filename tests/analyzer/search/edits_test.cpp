#include "analyzer/adaptation/system.hpp"
#include "analyzer/explain/fixes.hpp"
#include "analyzer/search/edits.hpp"
#include "tests/support/catch.hpp"

#include <set>

namespace surely::edits_test {
namespace {

/// Each is a little short of passing, so that many keys can mend it.
constexpr std::array nearly_passing{
    R"(
unit: us
platform:
  tick: 400
  locking: inheritance
  overheads: [{name: irq, period: 1000, wcet: 100}]
tasks:
  - {name: a, period: 5000, wcet: 1000, typical: 990, jitter: 300, blocking: 300, deadline: 2650, priority: 2,
     uses: [{resource: x, hold: 10}, {resource: y, hold: 10}]}
  - {name: b, period: 20000, wcet: 2000, priority: 1, uses: [{resource: x, hold: 300}]}
  - {name: c, period: 20000, wcet: 2000, priority: 0, uses: [{resource: y, hold: 250}]}
  - {name: d, period: 8000, wcet: 200, priority: 3}
)",
    R"(
unit: ms
tasks:
  - {name: a, period: 8, wcet: 4}
  - {name: b, period: 12, wcet: 6}
)",
    R"(
unit: ms
tasks:
  - {name: a, period: 10, wcet: 2, guarantee: maybe, execution: {1: 0.5, 2: 0.5}}
  - {name: b, period: 20, wcet: 18, guarantee: maybe, execution: {4: 0.99, 18: 0.01}, max_miss: 0.05}
)",
    R"(
unit: ms
tasks:
  - {name: a, period: 10, wcet: 5}
  - {name: b, period: 100, wcet: 20, nonpreemptive: 6}
)",
    R"(
unit: ms
tasks:
  - {name: a, period: 10, wcet: 2}
  - {name: b, period: 10, wcet: 5}
modes:
  - {name: heavy, tasks: {a: {wcet: 6, typical: 6}}}
  - {name: light, tasks: {b: {typical: 4.5}}}
)"};

} // namespace

TEST_CASE("a fix written into the model's text mends the task there", "[explain]") {
    std::set<Change::Key> keys;
    for (const char* text : nearly_passing) {
        const ReadResult source = read_model(text);
        const Model model = model_or_throw(source);
        const Analysis before = analyze(in_mode(model, 0));
        for (std::size_t task = 0; task < model.tasks.size(); ++task) {
            for (const Fix& fix : find_fixes(model, before, task).fixes) {
                CAPTURE(text, fix.sentence);
                const Analysis written = analyze(in_mode(model_or_throw(edit_model(source, to_edits(fix.changes))), 0));
                const Analysis changed = analyze(in_mode(with_changes(model, fix.changes), 0));
                CHECK(written.tasks[task].granted == model.tasks[task].guarantee);
                CHECK(written.tasks[task].response.time == changed.tasks[task].response.time);
                for (const Change& change : fix.changes) {
                    keys.insert(change.key);
                }
            }
        }
    }
    for (int key = 0; key <= static_cast<int>(Change::Key::tick); ++key) {
        CAPTURE(key);
        CHECK(keys.contains(static_cast<Change::Key>(key)));
    }
}

} // namespace surely::edits_test
