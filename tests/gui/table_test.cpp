#include "tests/gui/driver.hpp"

#include <QHeaderView>
#include <QLabel>
#include <QTextDocument>
#include <QtTest/qtestmouse.h>

namespace surely::test {

TEST_CASE("cells are edited in place, and only their values change in the text") {
    Driver user(failing_model);
    std::string expected = failing_model;
    const auto edit = [&](std::size_t row, const char* column, const char* typed, const char* old, const char* with) {
        user.edit_cell(row, column, typed);
        expected = replaced(expected, old, with);
        CHECK(user.text() == expected);
    };
    edit(0, "Period", "10 ms", "200Hz", "100Hz");
    edit(0, "Period", "160Hz", "100Hz", "160Hz");
    edit(1, "WCET", "3.5", "4000", "3500");
    edit(1, "Task", "steady", "name: slow", "name: steady");
    CHECK(user.cell(1, "Response") == "5.5 ms");

    user.edit_cell(1, "Asked", "maybe");
    CHECK(user.cell(1, "Granted") == "maybe");
    // A period of 6.25 ms on a 1 ms tick is released up to 0.75 ms late, so the response is 2.75 ms.
    user.edit_cell(0, "Deadline", "3ms");
    CHECK(user.cell(0, "Slack") == "250 us");
    user.edit_cell(0, "Deadline", "");
    CHECK(user.cell(0, "Slack") == "3.5 ms");

    user.edit_cell(1, "Task", "fast");
    CHECK_THAT(user.label("notice"), Catch::Contains("fast"));
    CHECK(user.cell(1, "Task") == "steady");
}

TEST_CASE("tasks are added, duplicated and removed") {
    Driver user(failing_model);
    user.press(Qt::CTRL | Qt::Key_D);
    CHECK(user.cell(2, "Task") == "slow_2");
    CHECK(user.cell(2, "WCET") == "4 ms");
    user.press(Qt::Key_Delete);
    CHECK(user.text() == failing_model);
    user.press(Qt::CTRL | Qt::Key_T);
    CHECK(user.cell(3, "Task") == "task");
    CHECK(user.child<gui::Grid>("tasks").chosen_row() == 3U);
    for (int left = 4; left > 0; --left) {
        user.press(Qt::Key_Delete);
    }
    CHECK(user.window.session().model().tasks.size() == 1);
    CHECK_THAT(user.label("notice"), Catch::StartsWith("Cannot remove fast"));
}

TEST_CASE("a sorted or filtered table edits the task that it shows") {
    Driver user("tasks:\n  - {name: second, period: 1s, wcet: 1ms}\n  - {name: quick, period: 900us, wcet: 1us}\n"
                "  - {name: middle, period: 20ms, wcet: 1ms}\n");
    auto& table = user.child<gui::Grid>("tasks");
    QHeaderView& header = *table.horizontalHeader();
    const QPoint period_title(header.sectionViewportPosition(table.index_of(0, "Period").column()) + 20, 5);
    QTest::mouseClick(header.viewport(), Qt::LeftButton, {}, period_title);
    CHECK(table.index_of(1, "Task").row() == 0);
    CHECK(table.index_of(0, "Task").row() == 2);

    user.type_into("filter", "MID");
    CHECK(table.model()->rowCount() == 1);
    user.edit_cell(2, "WCET", "2ms");
    CHECK(user.window.session().model().tasks[2].wcet == 2_ms);
}

TEST_CASE("the platform, reservations, resources and modes are editable") {
    Driver user(replaced(failing_model, "period: 7000", "period: 20000"));
    const Model& model = user.window.session().model();
    user.show("Platform");
    user.type_into("platform context_switch", "50us");
    CHECK(user.cell(0, "Response") == "2.1 ms");
    user.type_into("platform context_switch", "");
    user.choose("platform locking", "inheritance");
    CHECK(model.platform.locking == Locking::inheritance);

    user.show("Reservations");
    user.click("add to reservations");
    user.edit_cell(0, "Period", "100ms", "reservations");
    user.edit_cell(0, "WCET", "300", "reservations");
    CHECK(user.cell(0, "Response") == "2.3 ms");
    user.click("remove from reservations");
    CHECK(user.cell(0, "Response") == "2 ms");

    for (const std::size_t task : {0U, 1U}) {
        user.show("Tasks");
        user.click_cell(task, "Task");
        user.show("Resources");
        user.click("add to resources");
    }
    user.edit_cell(1, "Hold", "1ms", "resources");
    CHECK(user.cell(0, "Response") == "3 ms");

    user.show("Details");
    user.type_into("task period_range", "10ms .. 30ms");
    CHECK(model.tasks[1].period_range->max == 30_ms);

    user.show("Modes");
    user.click("add to modes");
    user.click("add to modes");
    user.show("Tasks");
    user.edit_cell(1, "On", "no");
    CHECK(user.cell(1, "Granted") == "off");
    user.choose("mode", "Mode: full");
    CHECK(user.cell(1, "Granted") == "sure");
}

TEST_CASE("a name that looks like markup stays text") {
    const std::string name = "<b>a&b</b>";
    Driver user(replaced(failing_model, "name: slow", "name: '" + name + "'"));
    CHECK(user.cell(1, "Task") == name);
    QTextDocument tip;
    tip.setHtml(user.child<gui::Grid>("tasks").index_of(1, "Task").data(Qt::ToolTipRole).toString());
    CHECK(tip.toPlainText().toStdString() == name);

    user.type_into("period entry", "?");
    int naming = 0;
    for (const QLabel* label : user.window.findChildren<QLabel*>()) {
        if (label->text().contains(name.c_str())) {
            CHECK(label->textFormat() == Qt::PlainText);
            ++naming;
        }
    }
    CHECK(naming >= 2);
}

} // namespace surely::test
