#include "gui/session/worker.hpp"
#include "tests/gui/driver.hpp"

#include <QtCore/qtestsupport_core.h>

#include <latch>

namespace surely::test {

TEST_CASE("a worker runs only the latest job, off the caller's thread, and drops what was cancelled") {
    const Offscreen application;
    const bool cancel = GENERATE(false, true);
    std::latch started(1);
    std::latch may_end(1);
    std::vector<int> delivered;
    std::thread::id ran_on;
    gui::Worker worker;
    const auto job = [&](int number) {
        return [&, number](const std::stop_token&) -> gui::Worker::Delivery {
            if (number == 1) {
                ran_on = std::this_thread::get_id();
                started.count_down();
                may_end.wait();
            }
            return [&, number] { delivered.push_back(number); };
        };
    };
    worker.submit(job(1));
    started.wait();
    worker.submit(job(2));
    if (cancel) {
        worker.cancel();
    }
    worker.submit(job(3));
    may_end.count_down();
    REQUIRE(QTest::qWaitFor([&] { return !worker.busy(); }, 60'000));
    CHECK(delivered == (cancel ? std::vector{3} : std::vector{1, 3}));
    CHECK(ran_on != std::this_thread::get_id());
}

TEST_CASE("an answer about a model that has been edited since is never shown") {
    Driver user(failing_model);
    gui::Session& session = user.window.session();
    std::vector<Duration> shown;
    QObject::connect(&session, &gui::Session::answered, &user.window, [&] {
        if (session.frame() != nullptr) {
            shown.push_back(session.frame()->model().tasks[1].period);
        }
    });
    session.drag(Change::Key::period, 20_ms);
    session.end_drag();
    session.document().history().undo();
    user.window.settle();
    CHECK(std::ranges::count(shown, 20_ms) == 0);
    CHECK(shown.back() == 7_ms);
}

} // namespace surely::test
