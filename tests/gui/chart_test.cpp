#include "gui/widgets/curve_chart.hpp"
#include "gui/widgets/row_chart.hpp"
#include "tests/gui/driver.hpp"

#include <QAbstractButton>
#include <QImage>
#include <QSvgRenderer>
#include <QtTest/qtestkeyboard.h>

namespace surely::test {
namespace {

using Catch::Contains;

std::string row_figures(const Driver& user, const QString& title, std::size_t row, double position = 0.5) {
    const auto& chart = user.child<gui::RowChart>(title);
    const QRect lane = chart.lane(row);
    return chart.figures_at({lane.left() + qRound(position * lane.width()), lane.center().y()}).toStdString();
}

std::string curve_figures(const Driver& user, const QString& title, double milliseconds) {
    const auto& view = user.child<gui::CurveChart>(title);
    const QPoint place(qRound(view.chart()->mapToPosition({milliseconds, 0}).x()), view.height() / 2);
    return view.figures_at(place).toStdString();
}

} // namespace

TEST_CASE("the charts give their figures, and follow a drag") {
    Driver user(failing_model);
    CHECK_THAT(row_figures(user, "Responses", 1),
               Contains("response 8 ms, deadline 7 ms") && Contains("own time 4 ms") && Contains("interference 4 ms"));
    CHECK_THAT(curve_figures(user, "Period sweep", 7), Contains("Period 7 ms") && Contains("The set fails"));
    CHECK_THAT(curve_figures(user, "Period sweep", 9), Contains("Period 9 ms: sure") && Contains("The set passes"));
    user.show("Demand");
    CHECK_THAT(curve_figures(user, "Demand", 6), Contains("8 ms of work is due"));
    user.show("Timeline");
    CHECK_THAT(row_figures(user, "Timeline", 1, 3.0 / 8), Contains("slow runs from 2ms to 5ms"));
    CHECK_THAT(row_figures(user, "Timeline", 1, 7.0 / 8), Contains("miss at 7ms"));

    user.drag_to("period slider", 10_ms);
    CHECK_THAT(row_figures(user, "Timeline", 1, 7.0 / 10), !Contains("miss") && Contains("responds in 8 ms"));
    CHECK_THAT(curve_figures(user, "Demand", 6), Contains("deadline is 10 ms"));
    user.show("Utilisation");
    CHECK_THAT(row_figures(user, "Utilisation", 0), Contains("80.0%"));
    user.show("Responses");
    CHECK_THAT(row_figures(user, "Responses", 1), Contains("slow: sure") && Contains("deadline 10 ms"));
}

TEST_CASE("the timeline zooms from thousands of jobs to one, and shows locks") {
    Driver user("unit: ms\ntasks:\n  - {name: quick, period: 2, wcet: 1, uses: [{resource: bus, hold: 0.25}]}\n"
                "  - {name: long, period: 10007, wcet: 4000, uses: [{resource: bus, hold: 0.5}]}\n");
    user.show("Timeline");
    CHECK_THAT(row_figures(user, "Timeline", 1), Contains("responds in 8 s"));
    auto& chart = user.child<gui::RowChart>("Timeline");
    for (int halvings = 0; halvings < 11; ++halvings) {
        QTest::keyClick(&chart, Qt::Key_Plus);
    }
    CHECK_THAT(row_figures(user, "Timeline", 0, 2.5 / (10007.0 / 2048)), Contains("quick runs from 2ms to 3ms"));

    user.click_cell(0, "Task");
    CHECK_THAT(row_figures(user, "Timeline", 1, 0.1), Contains("holds bus from 0ns to 500us"));
}

TEST_CASE("every chart exports to PNG and to SVG") {
    Driver user(replaced(failing_model, "name: fast", "name: 'a</text>'"));
    for (const char* title : {"Responses", "Timeline", "Utilisation", "Period sweep", "Demand"}) {
        INFO(title);
        user.show(title);
        auto& button = child_of<QAbstractButton>(*user.child(title).parentWidget()->parentWidget(), "export");
        for (const std::string suffix : {".png", ".svg"}) {
            user.replying({choosing_file(user.sandbox.path(title + suffix))}, [&] { button.click(); });
        }
        const QImage picture(user.sandbox.path(title + std::string(".png")).c_str());
        CHECK(picture.size() == 2 * user.child<gui::Chart>(title).picture_size());
        CHECK_FALSE(picture.allGray());
        CHECK(QSvgRenderer(QString(user.sandbox.path(title + std::string(".svg")).c_str())).isValid());
    }
    CHECK_THAT(user.sandbox.read("Responses.svg"), Contains("a&lt;/text&gt;"));
}

} // namespace surely::test
