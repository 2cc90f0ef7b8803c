#pragma once

#include "gui/widgets/grid.hpp"
#include "gui/widgets/time_slider.hpp"
#include "gui/window/main_window.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/sandbox.hpp"

#include <QDialogButtonBox>

#include <functional>
#include <string>
#include <vector>

class QApplication;
class QDialog;

namespace surely::test {

/// `slow` responds in 4 + 2 * 2 = 8 ms: too late for its 7 ms, in time from a period of 8 ms on.
inline const std::string failing_model = R"(# Two tasks that do not fit.
unit: us
platform: {tick: 1ms}
tasks:
  - &usual
    name: fast
    rate: 200Hz   # the sensor's own
    wcet: 2ms
  - {wcet: 4000, name: slow, period: 7000, period_range: [7ms, 20ms]}  # tune me
  - {name: shell, guarantee: best-effort}
)";

/// `text` with the one occurrence of `old` replaced.
std::string replaced(std::string text, const std::string& old, const std::string& with);

template <typename Widget>
Widget& child_of(const QWidget& parent, const QString& name = {}) {
    for (QWidget* candidate : parent.findChildren<QWidget*>(name)) {
        if (auto* widget = dynamic_cast<Widget*>(candidate)) {
            return *widget;
        }
    }
    throw std::runtime_error("no widget is named " + name.toStdString());
}

std::string cell_text(const gui::Grid& grid, std::size_t row, const QString& column);

/// What the user does in a dialog.
using Reply = std::function<void(QDialog&)>;
Reply clicking(QDialogButtonBox::StandardButton button);
Reply choosing_file(const std::filesystem::path& path);

/// A QApplication without a display, whose settings are thrown away.
class Offscreen {
public:
    Offscreen();
    ~Offscreen();

private:
    Sandbox settings_;
    std::unique_ptr<QApplication> application_;
};

/// The real window, worked by mouse and keyboard. Each step returns when the window has come to rest.
class Driver : Offscreen {
public:
    /// Opens `text` as model.yaml, unless it is empty.
    explicit Driver(const std::string& text);

    Sandbox sandbox;
    gui::MainWindow window;

    template <typename Widget = QWidget>
    [[nodiscard]] Widget& child(const QString& name) const {
        return child_of<Widget>(window, name);
    }

    [[nodiscard]] std::string cell(std::size_t row, const QString& column, const QString& table = "tasks") const;
    [[nodiscard]] std::string verdict() const;
    [[nodiscard]] std::string label(const QString& name) const;

    /// The document's text, saved or not.
    [[nodiscard]] std::string text();

    void show(const QString& page);
    void press(const QKeySequence& keys);
    void click(const QString& name);
    void click_cell(std::size_t row, const QString& column, const QString& table = "tasks");
    void edit_cell(std::size_t row, const QString& column, const QString& text, const QString& table = "tasks");
    void type_into(const QString& name, const QString& text);
    void choose(const QString& list, const QString& item);

    /// Presses the slider's handle if it is not held yet, and moves it to `time`.
    void drag_to(const QString& slider, Duration time, Qt::KeyboardModifiers modifiers = {});
    void let_go();

    /// Does `action`, and answers the dialogs that it opens, in order. Progress bars are waited for, unless
    /// `answer_progress`. Fails the test if there are more dialogs or fewer.
    void replying(std::vector<Reply> replies, const std::function<void()>& action, bool answer_progress = false);

private:
    void come_to_front();

    gui::TimeSlider* held_ = nullptr;
};

} // namespace surely::test
