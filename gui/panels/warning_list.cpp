#include "gui/panels/pages.hpp"
#include "gui/session/session.hpp"
#include "gui/widgets/text.hpp"

#include <QPlainTextEdit>

namespace surely::gui {
namespace {

QStringList warnings_of(Session& session) {
    QStringList lines;
    const auto add = [&lines](const std::vector<Diagnostic>& warnings) {
        for (const Diagnostic& warning : warnings) {
            const QString line = warning.location.line > 0 ? QString("Line %1: ").arg(warning.location.line) : "";
            lines.append(line + to_qt(warning.message + (warning.remedy.empty() ? "" : "\n" + warning.remedy)));
        }
    };
    add(session.document().source().diagnostics);
    if (const Frame* frame = session.frame()) {
        add(frame->target_warnings);
        add(frame->analysis().warnings);
        for (const std::string& problem : frame->system.problems) {
            lines.append(to_qt(problem));
        }
    } else if (!session.failure().empty()) {
        lines.prepend(to_qt(session.failure()));
    }
    return lines;
}

} // namespace

QWidget* make_warning_list(Session& session, const std::function<void(const QString&)>& retitle) {
    auto* text = new QPlainTextEdit;
    text->setObjectName("warnings");
    text->setReadOnly(true);
    text->setFrameShape(QFrame::NoFrame);
    text->document()->setDocumentMargin(10);
    text->setPlaceholderText("There are no warnings.");
    QObject::connect(&session, &Session::answered, text, [&session, text, retitle] {
        if (!session.dragging()) {
            const QStringList lines = warnings_of(session);
            text->setPlainText(lines.join("\n\n"));
            retitle(lines.isEmpty() ? "Warnings" : QString("Warnings (%1)").arg(lines.size()));
        }
    });
    return text;
}

} // namespace surely::gui
