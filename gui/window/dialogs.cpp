#include "gui/window/dialogs.hpp"

#include "gui/widgets/text.hpp"

#include <QBoxLayout>
#include <QDialog>
#include <QFileDialog>
#include <QFontDatabase>
#include <QLabel>
#include <QPlainTextEdit>
#include <QProgressBar>
#include <QTimer>

#include <thread>

namespace surely::gui {
namespace {

/// Cancel asks the job to stop, and the dialog stays until it has: the job uses its caller's variables.
class JobDialog : public QDialog {
public:
    using QDialog::QDialog;

    std::stop_source stop;

    void reject() override {
        stop.request_stop();
        findChild<QLabel*>()->setText("Stopping…");
    }
};

} // namespace

std::filesystem::path to_path(const QString& name) {
    return QFile::encodeName(name).toStdString();
}

QString name_of(const std::filesystem::path& path) {
    return QFile::decodeName(path.c_str());
}

QDialogButtonBox* lay_out(QDialog& dialog, const QString& title, std::initializer_list<QWidget*> parts,
                          QDialogButtonBox::StandardButtons buttons) {
    dialog.setWindowTitle(title);
    auto* column = new QVBoxLayout(&dialog);
    column->setSpacing(10);
    for (QWidget* part : parts) {
        column->addWidget(part);
    }
    auto* row = new QDialogButtonBox(buttons);
    column->addWidget(row);
    QObject::connect(row, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(row, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    return row;
}

void show_error(QWidget* parent, const QString& headline, const std::string& details) {
    auto* text = new QPlainTextEdit;
    text->setObjectName("details");
    text->setReadOnly(true);
    text->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    text->setPlainText(to_qt(details));
    QDialog dialog(parent);
    lay_out(dialog, "Surely", {as_heading(plain_label(headline), 1), text}, QDialogButtonBox::Close);
    dialog.resize(860, std::min(560, 170 + text->blockCount() * text->fontMetrics().height()));
    dialog.exec();
}

bool attempt(QWidget* parent, const QString& headline, const std::function<void()>& work) {
    try {
        work();
        return true;
    } catch (const std::exception& error) {
        show_error(parent, headline, error.what());
        return false;
    }
}

std::optional<std::filesystem::path> ask_where_to_save(QWidget* parent, const QString& title,
                                                       const std::filesystem::path& suggestion,
                                                       const QStringList& filters) {
    QFileDialog dialog(parent, title, name_of(suggestion));
    const auto use_suffix_of = [&dialog](const QString& filter) {
        dialog.setDefaultSuffix(filter.section("*.", 1, 1).trimmed().remove(')'));
    };
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    use_suffix_of(filters.front());
    QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog, use_suffix_of);
    return dialog.exec() == QDialog::Accepted ? std::optional(to_path(dialog.selectedFiles().front())) : std::nullopt;
}

bool run_job(QWidget* parent, const QString& doing, const std::function<void(const JobControl&)>& work) {
    constexpr int bar_steps = 1000;
    JobDialog dialog(parent);
    auto* bar = new QProgressBar;
    bar->setRange(0, 0);
    bar->setMinimumWidth(360);
    dialog.setObjectName("progress");
    lay_out(dialog, "Surely", {plain_label(doing + "…"), bar}, QDialogButtonBox::Cancel);

    std::atomic<double> progress = -1;
    QTimer watch;
    QObject::connect(&watch, &QTimer::timeout, bar, [&] {
        if (progress >= 0) {
            bar->setMaximum(bar_steps);
            bar->setValue(qRound(progress * bar_steps));
        }
    });
    watch.start(50);

    std::optional<std::string> failure;
    std::jthread thread([&, stop = dialog.stop.get_token()] {
        try {
            work({stop, progress});
        } catch (const std::exception& error) {
            failure = error.what();
        }
        QMetaObject::invokeMethod(&dialog, &QDialog::accept, Qt::QueuedConnection);
    });
    dialog.exec();
    // The dialog also ends when the application is told to quit.
    const bool cancelled = !dialog.stop.request_stop();
    thread.join();
    if (failure && !cancelled) {
        show_error(parent, doing + " failed.", *failure);
    }
    return !failure && !cancelled;
}

} // namespace surely::gui
