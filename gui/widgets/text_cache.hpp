#pragma once

#include <QHash>
#include <QStaticText>

class QPainter;

namespace surely::gui {

/// Draws single lines and keeps their layout. Shaping text is most of the cost of a table or a chart,
/// and most of their text is the same from one frame of a drag to the next.
class TextCache {
public:
    /// Centred in the height of `box`, and shortened in the middle if it is too wide.
    void draw(QPainter& painter, const QRect& box, Qt::Alignment alignment, const QString& text);

private:
    QHash<std::pair<QString, int>, QStaticText> lines_; ///< by text and room
};

} // namespace surely::gui
