#include "gui/window/main_window.hpp"

#include "gui/panels/banner.hpp"
#include "gui/widgets/notice.hpp"
#include "gui/widgets/text.hpp"
#include "gui/window/dialogs.hpp"
#include "gui/window/start_page.hpp"
#include "gui/window/workbench.hpp"

#include <QApplication>
#include <QBoxLayout>
#include <QDropEvent>
#include <QMimeData>
#include <QSettings>
#include <QStackedWidget>

namespace surely::gui {

MainWindow::MainWindow()
    : files_(session_.document(), *this), pages_(new QStackedWidget), workbench_(new Workbench(session_)),
      notice_(new Notice("notice")), reload_offer_(new Notice("reload")) {
    auto* open_model = new QWidget;
    auto* column = new QVBoxLayout(open_model);
    column->setContentsMargins(6, 2, 6, 6);
    column->setSpacing(6);
    column->addWidget(make_banner(session_));
    column->addWidget(workbench_, 1);
    column->addWidget(reload_offer_);
    column->addWidget(notice_);
    pages_->addWidget(make_start_page(files_));
    pages_->addWidget(open_model);
    setCentralWidget(pages_);
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);
    setWindowTitle("Surely");
    setWindowIcon(QIcon(":/surely-gui.svg"));
    resize(1280, 720);
    add_commands(*this);
    follow_document();
}

MainWindow::~MainWindow() {
    // The panels look at the session, which as a member would go before them.
    session_.disconnect();
    session_.document().disconnect();
    session_.document().history().disconnect();
    delete pages_;
}

void MainWindow::follow_document() {
    Document& document = session_.document();
    connect(&document, &Document::changed, this, [this](bool is_new) {
        notice_->hide();
        if (is_new) {
            reload_offer_->hide();
            pages_->setCurrentIndex(1);
            workbench_->task_table()->setFocus();
            show_title();
        }
    });
    connect(&document, &Document::saved, this, [this] {
        reload_offer_->hide();
        show_title();
    });
    connect(&document.history(), &QUndoStack::cleanChanged, this, &MainWindow::show_title);
    connect(&document, &Document::refused, this,
            [this](const std::string& why) { notice_->tell(Notice::Kind::refusal, to_qt(why)); });
    connect(&document, &Document::changed_on_disk, this, [this, &document] {
        reload_offer_->tell(Notice::Kind::news,
                            name_of(document.path().filename()) + " has changed on disk. Reloading can be undone.",
                            "Reload", [this] { files_.reload(); });
    });
}

void MainWindow::show_title() {
    Document& document = session_.document();
    // Qt takes [*] for the place of the mark of unsaved changes, and a doubled one for itself.
    setWindowTitle(name_of(document.path().filename()).replace("[*]", "[*][*]") + "[*] – Surely");
    setWindowModified(!document.history().isClean());
}

void MainWindow::finish_editing() {
    if (QWidget* focused = focusWidget(); focused != nullptr && focused->inherits("QLineEdit")) {
        workbench_->task_table()->setFocus();
    }
    QApplication::sendPostedEvents(nullptr, QEvent::MetaCall);
    session_.end_drag();
}

void MainWindow::settle() {
    // An edit, and then each level of nested layouts, takes a pass of the event loop.
    constexpr int quiet_passes = 6;
    for (int quiet = 0; quiet < quiet_passes; quiet = session_.settled() ? quiet + 1 : 0) {
        QApplication::processEvents(session_.settled() ? QEventLoop::AllEvents : QEventLoop::WaitForMoreEvents);
        QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }
}

void MainWindow::closeEvent(QCloseEvent* event) {
    finish_editing();
    event->setAccepted(files_.may_close());
    if (event->isAccepted()) {
        QSettings().setValue("geometry", saveGeometry());
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    const QList<QUrl> urls = event->mimeData()->urls();
    if (urls.size() == 1 && urls.front().isLocalFile()) {
        event->setDropAction(Qt::CopyAction);
        event->accept();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    // Later, so that a question does not hold up the program that the file was dragged from.
    QTimer::singleShot(0, this,
                       [this, name = event->mimeData()->urls().value(0).toLocalFile()] { files_.open(to_path(name)); });
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

} // namespace surely::gui
