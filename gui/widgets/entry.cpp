#include "gui/widgets/entry.hpp"

#include <QKeyEvent>

namespace surely::gui {

Entry::Entry(std::function<void(const std::string&)> typed) {
    connect(this, &QLineEdit::editingFinished, this, [this, typed = std::move(typed)] {
        if (isModified()) {
            setModified(false);
            typed(text().trimmed().toStdString());
        }
    });
}

bool Entry::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride && !isModified()) {
        const auto& keys = static_cast<const QKeyEvent&>(*event);
        if (keys.modifiers().testFlag(Qt::ControlModifier) && (keys.key() == Qt::Key_Z || keys.key() == Qt::Key_Y)) {
            return false;
        }
    }
    return QLineEdit::event(event);
}

} // namespace surely::gui
