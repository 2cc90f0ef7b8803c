#pragma once

#include <QFrame>

class QBoxLayout;
class QStackedWidget;
class QTabBar;

namespace surely::gui {

/// Gives `frame` the surface and border of the window's panels.
QFrame* as_card(QFrame* frame);

/// `content` inside a card's border.
QWidget* framed(QWidget* content);

/// A panel of pages under a row of tabs, with room for tools at the row's right end.
class TabCard : public QFrame {
public:
    TabCard();

    void add_page(QWidget* page, const QString& title);
    void add_tool(QWidget* tool);

    [[nodiscard]] QWidget* current_page() const;
    [[nodiscard]] QTabBar* tabs() const { return tabs_; }

private:
    QTabBar* tabs_;
    QBoxLayout* head_;
    QStackedWidget* pages_;
};

/// A widget that scrolls `content` up and down on a card's surface.
QWidget* scrolling(QWidget* content);

/// Deletes the widgets in `layout`, later: one of them may be the button whose click is being handled.
void clear_layout(QLayout* layout);

} // namespace surely::gui
