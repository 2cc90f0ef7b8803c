#include "models/editor.hpp"
#include "tests/models/replaced.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

namespace surely {
namespace {

using namespace std::string_literals;

std::string edited(const std::string& text, const std::vector<Edit>& edits) {
    const ReadResult source = read_model(text);
    INFO(render_diagnostics(source));
    REQUIRE(source.model);
    const ReadResult result = edit_model(source, edits);
    INFO(render_diagnostics(result));
    REQUIRE(result.model);
    return result.bytes;
}

Place task_at(std::size_t index) {
    return {Section::task, index};
}

/// Edits, and the stretches of the text that they must change: nothing else may differ.
struct EditCase {
    std::vector<Edit> edits;
    std::vector<std::pair<std::string, std::string>> changes;
};

void check_cases(const std::string& text, const std::vector<EditCase>& cases) {
    for (const EditCase& entry : cases) {
        std::string expected = text;
        for (const auto& [from, to] : entry.changes) {
            expected = test::replaced(expected, from, to);
        }
        CHECK(edited(text, entry.edits) == expected);
    }
}

const std::string commented_model = R"(# top
unit: us
tasks:
  # the first
  - name: audio   # never late
    Period: 10 ms # keep me
    wcet: 2000
    uses:
      - {resource: mixer, hold: '150µs'}

  - {name: video, rate: 25Hz, wcet: "16ms", typical: 10ms}  # flow
modes:
  - name: full
  - name: low
    tasks:
      video: {rate: 10Hz}
)";

TEST_CASE("setting a value changes only its bytes, and keeps its unit and quotes") {
    check_cases(
        commented_model,
        {
            {{SetKey{task_at(0), "period", 12'500_us}}, {{"10 ms", "12.5 ms"}}},
            {{SetKey{task_at(0), "period", 10_ms}}, {}},
            {{SetKey{task_at(0), "wcet", 2_ms + 1_ns}}, {{"2000", "2000.001"}}},
            {{SetKey{{Section::use, 0, 0}, "hold", 1_ms}}, {{"'150µs'", "'1000µs'"}}},
            {{SetKey{task_at(1), "wcet", 17_ms}}, {{"\"16ms\"", "\"17ms\""}}},
            {{SetKey{task_at(1), "period", 50_ms}}, {{"25Hz", "20Hz"}}},
            {{SetKey{task_at(1), "period", 33_ms}}, {{"rate: 25Hz", "period: 33ms"}}},
            {{SetKey{task_at(0), "period", "50Hz"s}}, {{"Period: 10 ms", "rate: 50Hz"}}},
            {{SetKey{task_at(1), "period", 33_ms}, SetKey{task_at(1), "rate", "5Hz"s}}, {{"25Hz", "5Hz"}}},
            {{SetKey{task_at(1), "typical", 9_ms}, SetKey{task_at(1), "importance", std::int64_t{2}},
              SetKey{task_at(1), "execution", std::vector<ExecutionPoint>{{9_ms, 0.75}, {16_ms, 0.25}}}},
             {{"typical: 10ms}", "typical: 9ms, importance: 2, execution: {9ms: 0.75, 16ms: 0.25}}"}}},
            {{SetKey{task_at(0), "period_range", PeriodRange{5_ms, 20_ms}}},
             {{"'}\n", "'}\n    period_range: [5ms, 20ms]\n"}}},
            {{SetKey{{Section::platform}, "tick", 1_ms}, SetKey{{Section::platform}, "locking", "inheritance"s}},
             {{"unit: us\n", "unit: us\nplatform:\n  tick: 1ms\n  locking: inheritance\n"}}},
            {{SetKey{{Section::mode_task, 1, 1}, "period", 200_ms}}, {{"10Hz", "5Hz"}}},
            {{SetKey{{Section::mode_task, 0, 1}, "period", 20_ms}},
             {{"name: full\n", "name: full\n    tasks: {video: {rate: 50Hz}}\n"}}},
        });
}

TEST_CASE("entries and keys come and go in the style around them") {
    const std::vector<std::pair<std::string, EditValue>> keys{{"name", "no"s}, {"period", 1_s}, {"wcet", 1_ms}};
    check_cases(
        commented_model,
        {
            {{RemoveKey{task_at(1), "typical"}}, {{", typical: 10ms", ""}}},
            {{RemoveKey{task_at(1), "jitter"}}, {}},
            {{RemoveEntry{{Section::use, 0, 0}}}, {{"    uses:\n      - {resource: mixer, hold: '150µs'}\n", ""}}},
            {{RemoveKey{{Section::mode_task, 1, 1}, "period"}}, {{"    tasks:\n      video: {rate: 10Hz}\n", ""}}},
            {{AddEntry{{Section::task}, keys}}, {{"# flow\n", "# flow\n  - {name: \"no\", period: 1s, wcet: 1ms}\n"}}},
            {{AddEntry{{Section::reservation}, keys}},
             {{"unit: us\n", "unit: us\nplatform:\n  overheads:\n    - {name: \"no\", period: 1s, wcet: 1ms}\n"}}},
            {{AddEntry{{Section::use, 1}, {{"resource", "mixer"s}, {"hold", 1_ms}}}},
             {{"typical: 10ms}", "typical: 10ms, uses: [{resource: mixer, hold: 1ms}]}"}}},
            {{SetKey{task_at(1), "name", "a: \"b\""s}},
             {{"name: video", R"(name: "a: \"b\"")"}, {"video: {", R"("a: \"b\"": {)"}}},
            {{DuplicateEntry{task_at(1), "copy"}},
             {{"# flow\n", "# flow\n  - {name: copy, rate: 25Hz, wcet: \"16ms\", typical: 10ms}\n"}}},
            {{RemoveEntry{task_at(1)}},
             {{"  - {name: video, rate: 25Hz, wcet: \"16ms\", typical: 10ms}  # flow\n", ""},
              {"    tasks:\n      video: {rate: 10Hz}\n", ""}}},
        });
    check_cases("tasks:\n- jitter: 1ms\n  name: a\n  period: 9ms\n  wcet: 1ms\n  blocking: 1ms",
                {
                    {{RemoveKey{task_at(0), "jitter"}}, {{"jitter: 1ms\n  ", ""}}},
                    {{RemoveKey{task_at(0), "blocking"}}, {{"\n  blocking: 1ms", ""}}},
                    {{AddEntry{{Section::task}, keys}},
                     {{"blocking: 1ms", "blocking: 1ms\n- name: \"no\"\n  period: 1s\n  wcet: 1ms"}}},
                });
}

TEST_CASE("an edit never reaches another task through an anchor") {
    check_cases(
        R"(defaults: &slow {period: 100ms, jitter: 1ms}
tasks:
  - &first {name: a, period: &fast 10ms, wcet: 1ms, uses: &locks [{resource: r, hold: 1us}]}
  - {name: b, period: *fast, wcet: 2ms, uses: *locks}
  - {<<: *first, name: c}
  - <<: *slow
    name: d
    wcet: 4ms
)",
        {
            {{SetKey{task_at(3), "period", 50_ms}}, {{"wcet: 4ms\n", "wcet: 4ms\n    period: 50ms\n"}}},
            {{SetKey{task_at(1), "period", 20_ms}}, {{"*fast", "20ms"}}},
            {{SetKey{task_at(0), "wcet", 3_ms}}, {{"wcet: 1ms", "wcet: 3ms"}, {"name: c}", "name: c, wcet: 1ms}"}}},
            {{SetKey{task_at(0), "period", 5_ms}},
             {{"&fast 10ms", "&fast 5ms"}, {"*fast", "10ms"}, {"name: c}", "name: c, period: 10ms}"}}},
            {{SetKey{{Section::use, 1, 0}, "hold", 2_us}}, {{"*locks", "[{resource: r, hold: 2us}]"}}},
            {{RemoveKey{task_at(3), "jitter"}}, {{"<<: *slow", "period: 100ms"}}},
            {{SetKey{task_at(0), "jitter", 1_ms}},
             {{"hold: 1us}]}", "hold: 1us}], jitter: 1ms}"},
              {"<<: *first", "period: 10ms, wcet: 1ms, uses: [{resource: r, hold: 1us}]"}}},
            {{RemoveEntry{task_at(0)}},
             {{"  - &first {name: a, period: &fast 10ms, wcet: 1ms, uses: &locks [{resource: r, hold: 1us}]}\n", ""},
              {"*fast", "10ms"},
              {"*locks", "[{resource: r, hold: 1us}]"},
              {"<<: *first", "period: 10ms, wcet: 1ms, uses: [{resource: r, hold: 1us}]"}}},
        });
}

TEST_CASE("an edited file keeps its encoding and line ends") {
    const std::string line_break = GENERATE("\r\n"s, "\r"s);
    const Encoding encoding =
        GENERATE(Encoding{Encoding::Form::utf8, true}, Encoding{Encoding::Form::utf16_le, true},
                 Encoding{Encoding::Form::utf16_be, false}, Encoding{Encoding::Form::windows_1252});
    const std::string head =
        "tasks:" + line_break + "\u00A0 - name: Größe" + line_break + "    period:\u00A01s" + line_break;
    CHECK(edited(encode_text(head + "    wcet: 5µs" + line_break, encoding),
                 {SetKey{task_at(0), "wcet", 7_us}, SetKey{task_at(0), "jitter", 1_ms}}) ==
          encode_text(head + "    wcet: 7µs" + line_break + "    jitter: 1ms" + line_break, encoding));
}

TEST_CASE("times in cycles stay so only while the clock does") {
    check_cases(
        "platform: {cpu: c40, clock: 40MHz}\ntasks: [{name: a, period: 1ms, wcet: 100 cycles}]",
        {
            {{SetKey{task_at(0), "wcet", 10_us}}, {{"100 cycles", "200 cycles"}}},
            {{SetKey{task_at(0), "wcet", 10_us + 1_ns}}, {{"100 cycles", "10.001us"}}},
            {{SetKey{{Section::platform}, "clock", std::int64_t{80'000'000}}, SetKey{task_at(0), "wcet", 10_us}},
             {{"40MHz", "80MHz"}, {"100 cycles", "10us"}}},
        });
}

TEST_CASE("a bad edit is refused, and an invalid result is never saved") {
    const ReadResult source = read_model(commented_model);
    CHECK_THROWS_WITH(edit_model(source, {SetKey{task_at(2), "wcet", 1_ms}}), "the entry to edit is not in the model");
    CHECK_THROWS_WITH(edit_model(source, {SetKey{task_at(0), "perod", 1_ms}}), "there is no key 'perod' to edit");
    CHECK_THROWS_WITH(edit_model(source, {RemoveEntry{task_at(0)}, RemoveEntry{task_at(0)}}),
                      "a model needs at least one task");

    const ReadResult invalid = edit_model(source, {SetKey{task_at(1), "wcet", 1_ms}});
    CHECK(invalid.diagnostics.at(0).message == "the typical time is 10ms, above the wcet of 1ms");
    const test::Sandbox sandbox;
    CHECK_THROWS_AS(save_model(sandbox.path("m.yaml"), invalid), Failure);
    CHECK_FALSE(std::filesystem::exists(sandbox.path("m.yaml")));
}

TEST_CASE("written_keys gives the values as they are written") {
    const ReadResult source = read_model(commented_model);
    CHECK(written_keys(source, task_at(0)) ==
          std::map<std::string, std::string>{{"name", "audio"}, {"period", "10 ms"}, {"wcet", "2000"}});
    CHECK(written_keys(source, {Section::platform}).empty());
}

} // namespace
} // namespace surely
