#include "gui/widgets/text_cache.hpp"

#include <QPainter>

namespace surely::gui {

void TextCache::draw(QPainter& painter, const QRect& box, Qt::Alignment alignment, const QString& text) {
    constexpr qsizetype most_lines = 4000;
    if (text.isEmpty()) {
        return;
    }
    if (lines_.size() > most_lines) {
        lines_.clear();
    }
    QStaticText& line = lines_[{text, box.width()}];
    if (line.text().isEmpty()) {
        line.setTextFormat(Qt::PlainText);
        line.setText(painter.fontMetrics().elidedText(QString(text).replace('\n', ' '), Qt::ElideMiddle, box.width()));
        line.prepare(painter.combinedTransform(), painter.font());
    }
    const QSize size = line.size().toSize();
    const int left = alignment.testFlag(Qt::AlignRight) ? box.right() + 1 - size.width() : box.left();
    painter.drawStaticText(left, box.top() + (box.height() - size.height()) / 2, line);
}

} // namespace surely::gui
