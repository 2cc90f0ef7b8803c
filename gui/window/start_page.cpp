#include "gui/window/start_page.hpp"

#include "gui/widgets/card.hpp"
#include "gui/widgets/text.hpp"
#include "gui/window/dialogs.hpp"
#include "gui/window/files.hpp"

#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

namespace surely::gui {
namespace {

/// The first sentence of the comment that heads an example.
QString blurb_of(const std::string& text) {
    QString comment;
    for (const QString& line : to_qt(text).split('\n')) {
        if (!line.startsWith('#')) {
            break;
        }
        comment += line.mid(1);
    }
    return (comment + ' ').section(". ", 0, 0).trimmed() + '.';
}

QPushButton* choice_button(const QString& title, const QString& words, const std::function<void()>& action) {
    auto* button = new QPushButton;
    button->setObjectName("choice");
    button->setAccessibleName(title);
    button->setCursor(Qt::PointingHandCursor);
    button->setMinimumHeight(5 * button->fontMetrics().height() + 20);
    QLabel* blurb = as_muted(plain_label(words));
    blurb->setAlignment(Qt::AlignTop);
    auto* column = new QVBoxLayout(button);
    column->setContentsMargins(12, 9, 12, 6);
    column->setSpacing(3);
    column->addWidget(as_heading(plain_label(title), 1.1));
    column->addWidget(blurb, 1);
    QObject::connect(button, &QPushButton::clicked, button, action);
    return button;
}

QLayout* example_grid(Files& files) {
    auto* grid = new QGridLayout;
    grid->setSpacing(10);
    for (const Example& example : examples()) {
        const auto open = [&files, example] { files.open_example(example); };
        grid->addWidget(choice_button(example.name, blurb_of(example.text), open), grid->count() / 3,
                        grid->count() % 3);
    }
    return grid;
}

void add_recent_files(QBoxLayout& column, Files& files) {
    const QStringList recent = recent_files().mid(0, 4);
    if (!recent.isEmpty()) {
        column.addSpacing(10);
        column.addWidget(as_heading(plain_label("Recent"), 1));
    }
    for (const QString& name : recent) {
        auto* link = new QPushButton;
        link->setFlat(true);
        link->setText(plain_caption(link->fontMetrics().elidedText(name, Qt::ElideMiddle, 760)));
        QObject::connect(link, &QPushButton::clicked, link, [&files, name] { files.open(to_path(name)); });
        column.addWidget(link, 0, Qt::AlignLeft);
    }
}

} // namespace

QWidget* make_start_page(Files& files) {
    auto* logo = new QToolButton;
    logo->setIcon(QIcon(":/surely-gui.svg"));
    logo->setIconSize({64, 64});
    logo->setFocusPolicy(Qt::NoFocus);
    logo->setStyleSheet("border: none");
    auto* open = new QPushButton("Open a model…");
    auto* create = new QPushButton("New model");
    QObject::connect(open, &QPushButton::clicked, open, [&files] { files.choose_and_open(); });
    QObject::connect(create, &QPushButton::clicked, create, [&files] { files.start_new(); });
    auto* head = new QGridLayout;
    head->setHorizontalSpacing(10);
    head->setVerticalSpacing(0);
    head->addWidget(logo, 0, 0, 2, 1);
    head->addWidget(as_heading(plain_label("Surely"), 2.2), 0, 1);
    head->addWidget(
        as_muted(plain_label("Drag a period and watch the guarantees change. Drop a model here to open it.")), 1, 1,
        Qt::AlignTop);
    head->addWidget(open, 0, 2, 2, 1);
    head->addWidget(create, 0, 3, 2, 1);
    head->setColumnStretch(1, 1);

    auto* content = new QWidget;
    content->setMaximumWidth(940);
    auto* column = new QVBoxLayout(content);
    column->addStretch(1);
    column->addLayout(head);
    column->addSpacing(16);
    column->addWidget(as_heading(plain_label("Examples"), 1));
    column->addLayout(example_grid(files));
    add_recent_files(*column, files);
    column->addStretch(2);

    auto* page = new QWidget;
    auto* row = new QHBoxLayout(page);
    row->addStretch();
    row->addWidget(content, 1);
    row->addStretch();
    return scrolling(page);
}

} // namespace surely::gui
