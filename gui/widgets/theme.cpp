#include "gui/widgets/theme.hpp"

#include <QApplication>
#include <QPainter>
#include <QPalette>
#include <QStyle>
#include <QToolTip>

#include <array>

namespace surely::gui {
namespace {

constexpr Colors light_colors{.window = QColor(0xf1, 0xf3, 0xf5),
                              .surface = QColor(0xff, 0xff, 0xff),
                              .line = QColor(0xd9, 0xde, 0xe3),
                              .text = QColor(0x1d, 0x24, 0x2b),
                              .muted = QColor(0x62, 0x6d, 0x78),
                              .accent = QColor(0x00, 0x72, 0xb2),
                              .sure = QColor(0x00, 0x8a, 0x65),
                              .maybe = QColor(0xe6, 0x9f, 0x00),
                              .best_effort = QColor(0x7b, 0x86, 0x91),
                              .failure = QColor(0xc4, 0x46, 0x00),
                              .own = QColor(0x00, 0x72, 0xb2),
                              .blocking = QColor(0xcc, 0x79, 0xa7),
                              .interference = QColor(0x8c, 0xcb, 0xf0),
                              .overhead = QColor(0x59, 0x62, 0x6b)};

constexpr Colors dark_colors{.window = QColor(0x17, 0x1a, 0x1e),
                             .surface = QColor(0x22, 0x26, 0x2b),
                             .line = QColor(0x3a, 0x41, 0x49),
                             .text = QColor(0xe6, 0xea, 0xee),
                             .muted = QColor(0x9c, 0xa7, 0xb2),
                             .accent = QColor(0x56, 0xb4, 0xe9),
                             .sure = QColor(0x2c, 0xc2, 0x97),
                             .maybe = QColor(0xf0, 0xc0, 0x3c),
                             .best_effort = QColor(0x9c, 0xa7, 0xb2),
                             .failure = QColor(0xff, 0x84, 0x4b),
                             .own = QColor(0x56, 0xb4, 0xe9),
                             .blocking = QColor(0xd9, 0x8c, 0xb7),
                             .interference = QColor(0x2c, 0x63, 0x8a),
                             .overhead = QColor(0xb4, 0xbc, 0xc4)};

const Colors* current_colors = &light_colors;
Appearance chosen_appearance = Appearance::system;

QPalette themed_palette() {
    const Colors& theme = colors();
    QPalette palette(tint(theme.text, 0.03), theme.window);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, theme.text);
        palette.setColor(QPalette::Disabled, role, tint(theme.text, 0.4));
    }
    palette.setColor(QPalette::Base, theme.surface);
    palette.setColor(QPalette::ToolTipBase, theme.surface);
    palette.setColor(QPalette::AlternateBase, tint(theme.text, 0.03));
    palette.setColor(QPalette::PlaceholderText, theme.muted);
    palette.setColor(QPalette::Highlight, theme.accent);
    palette.setColor(QPalette::HighlightedText, theme.surface);
    palette.setColor(QPalette::Link, theme.accent);
    return palette;
}

QString themed_style_sheet() {
    const Colors& theme = colors();
    return QString(R"(
        QToolBar { border: none; padding: 2px 6px; spacing: 2px; background: %1; }
        QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
        QMenuBar { background: %1; }
        QToolTip { color: %4; background: %2; border: 1px solid %3; padding: 4px; }
        QSplitter::handle { background: %1; }
        #card { background: %2; border: 1px solid %3; }
        QLineEdit { background: %2; border: 1px solid %7; border-radius: 3px; padding: 2px 3px; }
        QLineEdit:focus { border-color: %6; }
        #fix { background: %8; border-radius: 4px; }
        #choice { background: %2; border: 1px solid %3; border-radius: 6px; }
        #choice:hover, #choice:focus { background: %8; border-color: %6; }
        QTabBar::tab { color: %5; background: none; padding: 7px 10px 5px; border-bottom: 2px solid transparent; }
        QTabBar::tab:hover { color: %4; }
        QTabBar::tab:selected { color: %4; border-bottom-color: %6; }
        QHeaderView { background: %2; }
        QHeaderView::section { color: %5; background: %2; padding: 4px 8px; border: none; border-bottom: 1px solid %3; }
        QScrollBar { background: transparent; }
        QScrollBar:vertical { width: 11px; }
        QScrollBar:horizontal { height: 11px; }
        QScrollBar::handle { background: %7; border-radius: 3px; margin: 2px; }
        QScrollBar::handle:vertical { min-height: 24px; }
        QScrollBar::handle:horizontal { min-width: 24px; }
        QScrollBar::handle:hover { background: %5; }
        QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
        QScrollBar::add-page, QScrollBar::sub-page { background: %2; }
    )")
        .arg(theme.window.name(), theme.surface.name(), theme.line.name(), theme.text.name(), theme.muted.name(),
             theme.accent.name(), tint(theme.muted, 0.45).name(), tint(theme.accent, 0.09).name());
}

} // namespace

std::optional<Appearance> find_appearance(const QString& word) {
    const auto* found = std::find(appearance_words.begin(), appearance_words.end(), word);
    return found == appearance_words.end() ? std::nullopt
                                           : std::optional(static_cast<Appearance>(found - appearance_words.begin()));
}

Appearance current_appearance() {
    return chosen_appearance;
}

void apply_appearance(Appearance appearance) {
    chosen_appearance = appearance;
    // Qt 6.4 cannot be asked for the desktop's scheme, so the palette that it started with tells.
    static const bool dark_desktop = QApplication::palette().window().color().lightness() < 128;
    const bool dark = appearance == Appearance::system ? dark_desktop : appearance == Appearance::dark;
    current_colors = dark ? &dark_colors : &light_colors;
    // Widgets under a style sheet keep their old palette unless the sheet is taken off first.
    qApp->setStyleSheet({});
    QApplication::setStyle("Fusion");
    QApplication::setPalette(themed_palette());
    QToolTip::setPalette(themed_palette());
    qApp->setStyleSheet(themed_style_sheet());
}

const Colors& colors() {
    return *current_colors;
}

QColor color_of(Guarantee guarantee) {
    if (guarantee == Guarantee::best_effort) {
        return colors().best_effort;
    }
    return guarantee == Guarantee::sure ? colors().sure : colors().maybe;
}

QColor tint(const QColor& color, double strength) {
    const QColor& base = colors().surface;
    const auto mix = [strength](int from, int to) { return qRound(from + (to - from) * strength); };
    return {mix(base.red(), color.red()), mix(base.green(), color.green()), mix(base.blue(), color.blue())};
}

void paint_guarantee(QPainter& painter, const QRectF& box, Guarantee guarantee) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(box.center());
    const double unit = std::min(box.width(), box.height()) / 12;
    painter.scale(unit, unit);
    painter.setPen(Qt::NoPen);
    painter.setBrush(color_of(guarantee));
    if (guarantee == Guarantee::sure) {
        constexpr std::array tick{QPointF(-2.8, 0.2), QPointF(-0.8, 2.3), QPointF(2.9, -2)};
        painter.drawEllipse(QPointF(), 6, 6);
        painter.setPen(QPen(colors().surface, 1.5));
        painter.drawPolyline(tick.data(), tick.size());
    } else if (guarantee == Guarantee::maybe) {
        constexpr std::array diamond{QPointF(0, -6), QPointF(6, 0), QPointF(0, 6), QPointF(-6, 0)};
        painter.drawConvexPolygon(diamond.data(), diamond.size());
    } else {
        painter.setPen(QPen(color_of(guarantee), 1.6));
        painter.setBrush(Qt::NoBrush);
        painter.drawRect(QRectF(-4, -4, 8, 8));
    }
    painter.restore();
}

} // namespace surely::gui
