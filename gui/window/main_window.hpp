#pragma once

#include "gui/session/session.hpp"
#include "gui/window/files.hpp"

#include <QMainWindow>

class QStackedWidget;

namespace surely::gui {

class Notice;
class Workbench;

class MainWindow : public QMainWindow {
public:
    MainWindow();
    ~MainWindow() override;

    [[nodiscard]] Session& session() { return session_; }
    [[nodiscard]] Files& files() { return files_; }
    [[nodiscard]] Workbench& workbench() const { return *workbench_; }
    [[nodiscard]] Notice& notice() const { return *notice_; }

    /// Takes in what is half typed or half dragged, so that a command acts on what the user sees.
    void finish_editing();

    /// Handles events until all answers are in and drawn.
    void settle();

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void follow_document();
    void show_title();

    Session session_;
    Files files_;
    QStackedWidget* pages_;
    Workbench* workbench_;
    Notice* notice_;
    Notice* reload_offer_;
};

/// Fills the menu bar and the tool bar. Each action's object name is its caption.
void add_commands(MainWindow& window);

} // namespace surely::gui
