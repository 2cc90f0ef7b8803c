#include "tests/gui/driver.hpp"

#include "gui/widgets/theme.hpp"
#include "gui/window/dialogs.hpp"
#include "gui/window/workbench.hpp"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QLoggingCategory>
#include <QPointer>
#include <QPushButton>
#include <QSettings>
#include <QtTest/qtestkeyboard.h>
#include <QtTest/qtestmouse.h>
#include <QtWidgets/qtestsupport_widgets.h>

namespace surely::test {
namespace {

void type_over(QWidget* line, const QString& text) {
    QTest::keyClick(line, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClick(line, Qt::Key_Backspace);
    QTest::keyClicks(line, text);
    QTest::keyClick(line, Qt::Key_Return);
}

void pick(QComboBox& list, const QString& item) {
    const int index = list.findText(item);
    REQUIRE(index >= 0);
    list.setCurrentIndex(index);
    Q_EMIT list.activated(index);
}

} // namespace

Offscreen::Offscreen() {
    static int argc = 1;
    static std::string program = "gui_tests";
    static char* argv = program.data();
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("XDG_RUNTIME_DIR", settings_.path().c_str());
    qputenv("XDG_CONFIG_HOME", settings_.path().c_str());
    QLoggingCategory::setFilterRules("default.warning=false");
    QCoreApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    application_ = std::make_unique<QApplication>(argc, &argv);
    QApplication::setOrganizationName("surely");
    for (const auto format : {QSettings::NativeFormat, QSettings::IniFormat}) {
        QSettings::setPath(format, QSettings::UserScope, gui::name_of(settings_.path()));
    }
    gui::apply_appearance(gui::Appearance::light);
}

Offscreen::~Offscreen() = default;

std::string replaced(std::string text, const std::string& old, const std::string& with) {
    const std::size_t at = text.find(old);
    REQUIRE(at != std::string::npos);
    REQUIRE(at == text.rfind(old));
    return text.replace(at, old.size(), with);
}

std::string cell_text(const gui::Grid& grid, std::size_t row, const QString& column) {
    return grid.index_of(row, column).data().toString().toStdString();
}

Reply clicking(QDialogButtonBox::StandardButton button) {
    return [button](QDialog& dialog) {
        QPushButton* found = child_of<QDialogButtonBox>(dialog).button(button);
        REQUIRE(found != nullptr);
        QTest::mouseClick(found, Qt::LeftButton);
    };
}

Reply choosing_file(const std::filesystem::path& path) {
    return [path](QDialog& dialog) {
        child_of<QLineEdit>(dialog, "fileNameEdit").setText(gui::name_of(path));
        dialog.accept();
    };
}

Driver::Driver(const std::string& text) {
    window.show();
    come_to_front();
    if (!text.empty()) {
        sandbox.write("model.yaml", text);
        window.session().document().open(sandbox.path("model.yaml"));
    }
    window.settle();
}

void Driver::come_to_front() {
    window.activateWindow();
    REQUIRE(QTest::qWaitForWindowActive(&window, 60'000));
}

std::string Driver::cell(std::size_t row, const QString& column, const QString& table) const {
    return cell_text(child<gui::Grid>(table), row, column);
}

std::string Driver::verdict() const {
    return child("verdict").accessibleName().toStdString();
}

std::string Driver::label(const QString& name) const {
    const auto& label = child<QLabel>(name);
    return label.isVisible() ? label.text().toStdString() : "";
}

std::string Driver::text() {
    return window.session().document().source().bytes;
}

void Driver::show(const QString& page) {
    REQUIRE(window.workbench().show_page(page));
    window.settle();
}

void Driver::press(const QKeySequence& keys) {
    QTest::keySequence(window.focusWidget(), keys);
    window.settle();
}

void Driver::click(const QString& name) {
    REQUIRE(child(name).isVisible());
    QTest::mouseClick(&child(name), Qt::LeftButton);
    window.settle();
}

void Driver::click_cell(std::size_t row, const QString& column, const QString& table) {
    auto& grid = child<gui::Grid>(table);
    REQUIRE(grid.isVisible());
    grid.setFocus();
    QTest::mouseClick(grid.viewport(), Qt::LeftButton, {}, grid.visualRect(grid.index_of(row, column)).center());
    window.settle();
}

void Driver::edit_cell(std::size_t row, const QString& column, const QString& text, const QString& table) {
    click_cell(row, column, table);
    press(Qt::Key_F2);
    if (auto* list = qobject_cast<QComboBox*>(window.focusWidget())) {
        pick(*list, text);
    } else {
        REQUIRE(window.focusWidget()->inherits("QLineEdit"));
        type_over(window.focusWidget(), text);
    }
    window.settle();
}

void Driver::type_into(const QString& name, const QString& text) {
    child(name).setFocus();
    type_over(&child(name), text);
    window.settle();
}

void Driver::choose(const QString& list, const QString& item) {
    pick(child<QComboBox>(list), item);
    window.settle();
}

void Driver::drag_to(const QString& slider, Duration time, Qt::KeyboardModifiers modifiers) {
    if (held_ == nullptr) {
        held_ = &child<gui::TimeSlider>(slider);
        held_->setFocus();
        QTest::mousePress(held_, Qt::LeftButton, {}, held_->position_of(held_->value()));
    }
    const QPointF place = held_->position_of(time);
    QMouseEvent move(QEvent::MouseMove, place, held_->mapToGlobal(place), Qt::NoButton, Qt::LeftButton, modifiers);
    QApplication::sendEvent(held_, &move);
    window.settle();
}

void Driver::let_go() {
    QTest::mouseRelease(std::exchange(held_, nullptr), Qt::LeftButton);
    window.settle();
}

void Driver::replying(std::vector<Reply> replies, const std::function<void()>& action, bool answer_progress) {
    std::size_t asked = 0;
    QList<QPointer<QDialog>> answered;
    QTimer watch;
    QObject::connect(&watch, &QTimer::timeout, [&] {
        auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
        if (dialog == nullptr || answered.contains(dialog) ||
            (dialog->objectName() == "progress" && !answer_progress)) {
            return;
        }
        answered.emplace_back(dialog);
        // An exception must not pass through Qt's event loop, and an open dialog would hang the test.
        try {
            replies.at(asked++)(*dialog);
        } catch (...) {
            const auto* details = dialog->findChild<QWidget*>("details");
            FAIL_CHECK(
                "in dialog " << asked << ": " << "no reply fits. "
                             << (details != nullptr ? details->property("plainText").toString().toStdString() : ""));
            dialog->reject();
        }
    });
    watch.start(5);
    action();
    window.settle();
    CHECK(asked == replies.size());
    if (window.isVisible()) {
        come_to_front();
    }
}

} // namespace surely::test

// For LeakSanitizer. Surely makes no animations; one that Qt Widgets starts can outlive the last window.
extern "C" const char* __lsan_default_suppressions() {
    return "leak:QPropertyAnimation::QPropertyAnimation";
}
