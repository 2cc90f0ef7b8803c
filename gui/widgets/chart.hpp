#pragma once

#include <QColor>
#include <QPointF>
#include <QSize>
#include <QString>

#include <cstdint>
#include <vector>

class QPainter;
class QPoint;
class QRect;
class QWidget;

namespace surely::gui {

/// What every chart can do, however it is drawn.
class Chart {
public:
    virtual ~Chart() = default;

    /// The figures under a point of the viewport, as plain text; empty where there are none.
    [[nodiscard]] virtual QString figures_at(QPoint point) const = 0;

    [[nodiscard]] virtual QSize picture_size() const = 0;

    /// Draws the chart for export, with the rows that are scrolled out of sight.
    virtual void paint_picture(QPainter& painter) = 0;

protected:
    void show_figures(QWidget* viewport, QPoint point) const;
};

/// The chart as an SVG file's bytes.
QByteArray to_svg(Chart& chart);

/// The chart as a PNG file's bytes, at twice its size on screen.
QByteArray to_png(Chart& chart);

enum class Symbol : std::uint8_t { block, post, line, dashes, dot, arrow_up, arrow_down, cross };

struct LegendEntry {
    QString label{};
    QColor color{};
    Symbol symbol = Symbol::block;
};

void paint_symbol(QPainter& painter, QPointF centre, Symbol symbol, const QColor& color);

/// One line from the left of `box`; entries that do not fit are left out. Returns where it ends.
int paint_legend(QPainter& painter, const QRect& box, const std::vector<LegendEntry>& entries);

/// Why there is nothing to draw, in the middle of `box`.
void paint_placeholder(QPainter& painter, const QRect& box, const QString& text);

/// The least 1, 2 or 5 times a power of ten that is not below `least`.
double round_step(double least);

} // namespace surely::gui
