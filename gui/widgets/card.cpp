#include "gui/widgets/card.hpp"

#include <QBoxLayout>
#include <QScrollArea>
#include <QStackedWidget>
#include <QTabBar>

namespace surely::gui {

QFrame* as_card(QFrame* frame) {
    frame->setObjectName("card");
    return frame;
}

QWidget* framed(QWidget* content) {
    QFrame* card = as_card(new QFrame);
    auto* layout = new QVBoxLayout(card);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(content);
    return card;
}

TabCard::TabCard() : tabs_(new QTabBar), head_(new QHBoxLayout), pages_(new QStackedWidget) {
    as_card(this);
    tabs_->setDrawBase(false);
    tabs_->setExpanding(false);
    head_->setContentsMargins(2, 0, 4, 0);
    head_->addWidget(tabs_, 1);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(2);
    column->addLayout(head_);
    column->addWidget(pages_, 1);
    connect(tabs_, &QTabBar::currentChanged, pages_, &QStackedWidget::setCurrentIndex);
}

void TabCard::add_page(QWidget* page, const QString& title) {
    pages_->addWidget(page);
    tabs_->addTab(title);
}

void TabCard::add_tool(QWidget* tool) {
    head_->addWidget(tool);
}

QWidget* TabCard::current_page() const {
    return pages_->currentWidget();
}

QWidget* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setFrameShape(QFrame::NoFrame);
    area->setWidgetResizable(true);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    area->setWidget(content);
    content->setBackgroundRole(QPalette::Base);
    return area;
}

void clear_layout(QLayout* layout) {
    while (const QLayoutItem* item = layout->takeAt(0)) {
        if (QWidget* widget = item->widget()) {
            widget->hide();

            widget->deleteLater();
        }
        delete item;
    }
}

} // namespace surely::gui
