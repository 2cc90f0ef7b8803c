#include "gui/widgets/text.hpp"

#include <QLabel>

namespace surely::gui {

QString to_qt(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

QString plain_tip(const QString& text) {
    if (text.isEmpty()) {
        return {};
    }
    const bool long_lines = text.size() / (text.count('\n') + 1) > 70;
    return QString("<p style='white-space:%1'>").arg(long_lines ? "pre-wrap" : "pre") + text.toHtmlEscaped() + "</p>";
}

QString plain_caption(QString text) {
    return text.replace('&', "&&");
}

QLabel* plain_label(const QString& text) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setText(text);
    return label;
}

QFont heading_font(QFont font, double factor) {
    font.setBold(true);
    font.setPointSizeF(font.pointSizeF() * factor);
    return font;
}

QLabel* as_heading(QLabel* label, double factor) {
    label->setFont(heading_font(label->font(), factor));
    return label;
}

QLabel* as_muted(QLabel* label) {
    label->setForegroundRole(QPalette::PlaceholderText);
    return label;
}

} // namespace surely::gui
