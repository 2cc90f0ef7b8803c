#pragma once

#include <QString>

#include <string_view>

class QFont;
class QLabel;

namespace surely::gui {

QString to_qt(std::string_view text);

/// Qt guesses whether a tooltip is markup. This makes it show `text` letter for letter.
QString plain_tip(const QString& text);

/// Menus and buttons take `&` for a shortcut's mark. This makes them show it.
QString plain_caption(QString text);

/// A label that wraps, and never takes its text for markup.
QLabel* plain_label(const QString& text = {});

/// Bold, and `factor` times as large.
QFont heading_font(QFont font, double factor);
QLabel* as_heading(QLabel* label, double factor);

/// Gives `label` the colour of secondary text.
QLabel* as_muted(QLabel* label);

} // namespace surely::gui
