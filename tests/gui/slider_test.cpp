#include "tests/gui/driver.hpp"

#include <QLineEdit>
#include <nlohmann/json.hpp>

namespace surely::test {

TEST_CASE("open a failing model, drag a period, see the task turn sure, undo, redo and save") {
    Driver user(failing_model);
    CHECK(user.verdict() == "slow gets less than it asks for");
    CHECK(user.cell(1, "Granted") == "best-effort");
    CHECK(user.cell(1, "Response") == "8 ms");
    CHECK(user.cell(1, "Slack") == "-1 ms");
    CHECK(user.sandbox.surely({"check", "model.yaml"}).status == 1);

    user.drag_to("period slider", 8_ms);
    CHECK(user.cell(1, "Granted") == "sure");
    CHECK(user.cell(1, "Slack") == "0");
    user.drag_to("period slider", 12_ms);
    CHECK(user.cell(1, "Slack") == "4 ms");
    CHECK(user.verdict() == "Every task gets what it asks for");
    CHECK(user.text() == failing_model);
    user.let_go();
    CHECK(user.window.isWindowModified());

    user.press(QKeySequence::Undo);
    CHECK(user.text() == failing_model);
    CHECK(user.cell(1, "Granted") == "best-effort");
    CHECK_FALSE(user.window.isWindowModified());

    user.press(Qt::CTRL | Qt::Key_Y);
    user.press(QKeySequence::Save);
    CHECK_FALSE(user.window.isWindowModified());
    CHECK(user.sandbox.read("model.yaml") == replaced(failing_model, "period: 7000", "period: 12000"));
    const Outcome check = user.sandbox.surely({"check", "model.yaml", "--format", "json"});
    CHECK(check.status == 0);
    const auto slow = nlohmann::json::parse(check.out)["tasks"][1];
    CHECK(slow["granted"] == user.cell(1, "Granted"));
    CHECK(slow["response_ns"] == 8'000'000);
}

TEST_CASE("the tracks show where the set passes") {
    Driver user(failing_model);
    const auto passes_at = [&](const QString& slider, Duration time) {
        return std::ranges::any_of(user.child<gui::TimeSlider>(slider).track(), [&](const gui::Stretch& stretch) {
            return stretch.passes && stretch.from <= time && time <= stretch.to;
        });
    };
    for (Duration period = 2_ms; period <= 28_ms; period += 1_ms) {
        CHECK(passes_at("period slider", period) == (period >= 8_ms));
    }
    // Two jobs of `fast` leave 3 ms of the 7.
    CHECK(passes_at("wcet slider", 3_ms));
    CHECK_FALSE(passes_at("wcet slider", 3_ms + 1_ns));

    user.drag_to("wcet slider", 2500_us);
    CHECK(user.cell(1, "Granted") == "sure");
    CHECK(passes_at("period slider", 7_ms));
}

TEST_CASE("a period snaps to the tick and to harmonic values, unless Shift is held") {
    Driver user("platform: {tick: 100us}\ntasks:\n  - {name: a, period: 12300us, wcet: 1ms}\n"
                "  - {name: b, period: 20ms, wcet: 10ms}\n");
    const auto& slider = user.child<gui::TimeSlider>("period slider");
    user.drag_to("period slider", 7'333_us);
    CHECK((slider.value() % 100_us).is_zero());
    user.drag_to("period slider", 24'200_us);
    CHECK(slider.value() == 24'600_us);
    user.drag_to("period slider", 24'200_us, Qt::ShiftModifier);
    CHECK(slider.value() < 24'400_us);
}

TEST_CASE("the slider by keyboard, and Escape gives a drag up") {
    Driver user(failing_model);
    user.drag_to("period slider", 15_ms);
    user.press(Qt::Key_Escape);
    user.let_go();
    CHECK(user.text() == failing_model);
    CHECK(user.cell(1, "Period") == "7 ms");
    CHECK(user.cell(1, "Granted") == "best-effort");

    user.press(Qt::Key_Right);
    CHECK(user.text() == replaced(failing_model, "period: 7000", "period: 8000"));
    user.press(Qt::Key_PageUp);
    CHECK(user.cell(1, "Period") == "10 ms");
}

TEST_CASE("a typed time keeps the file's unit, and a bad one changes nothing") {
    Driver user(failing_model);
    user.type_into("period entry", "soon");
    CHECK_THAT(user.label("notice"), Catch::StartsWith("Cannot change the period of slow"));
    CHECK(user.text() == failing_model);
    CHECK(user.child<QLineEdit>("period entry").text().toStdString() == "7ms");

    user.type_into("period entry", "9");
    CHECK(user.text() == replaced(failing_model, "period: 7000", "period: 9000"));
    CHECK(user.label("notice").empty());
}

TEST_CASE("in a later mode a drag changes that mode alone, and the verdict covers all modes") {
    Driver user(failing_model + "modes:\n  - name: full\n  - name: calm\n    tasks: {fast: {wcet: 1ms}}\n");
    user.choose("mode", "Mode: calm");
    CHECK(user.cell(0, "WCET") == "1 ms");
    CHECK(user.verdict() == "This mode passes, but mode full does not");
    user.drag_to("period slider", 15_ms);
    user.let_go();
    CHECK(user.cell(1, "Period") == "15 ms");
    user.choose("mode", "Mode: full");
    CHECK(user.cell(1, "Period") == "7 ms");
}

} // namespace surely::test
