#include "gui/widgets/chart.hpp"

#include "gui/widgets/text.hpp"
#include "gui/widgets/theme.hpp"

#include <QBuffer>
#include <QGuiApplication>
#include <QImage>
#include <QPainter>
#include <QScreen>
#include <QSvgGenerator>
#include <QToolTip>
#include <QWidget>

#include <array>
#include <cmath>

namespace surely::gui {

void Chart::show_figures(QWidget* viewport, QPoint point) const {
    QToolTip::showText(viewport->mapToGlobal(point), plain_tip(figures_at(point)), viewport);
}

QByteArray to_svg(Chart& chart) {
    QBuffer bytes;
    QSvgGenerator drawing;
    drawing.setOutputDevice(&bytes);
    drawing.setTitle("Surely chart");
    drawing.setDescription({});
    drawing.setResolution(qRound(QGuiApplication::primaryScreen()->logicalDotsPerInch()));
    drawing.setSize(chart.picture_size());
    drawing.setViewBox(QRect({}, chart.picture_size()));
    QPainter painter(&drawing);
    chart.paint_picture(painter);
    painter.end();
    return bytes.data();
}

QByteArray to_png(Chart& chart) {
    // QPainter cannot reach past 32,767 pixels, which a thousand rows at double size would.
    const double factor = std::min(2.0, 32'000.0 / chart.picture_size().height());
    QImage image(chart.picture_size() * factor, QImage::Format_RGB32);
    image.setDevicePixelRatio(factor);
    QPainter painter(&image);
    chart.paint_picture(painter);
    painter.end();
    QBuffer bytes;
    image.save(&bytes, "PNG");
    return bytes.data();
}

void paint_symbol(QPainter& painter, QPointF centre, Symbol symbol, const QColor& color) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing, symbol != Symbol::block);
    painter.translate(centre);
    painter.setPen(Qt::NoPen);
    painter.setBrush(color);
    if (symbol == Symbol::block) {
        painter.drawRect(QRectF(-5, -5, 10, 10));
    } else if (symbol == Symbol::post) {
        painter.drawRect(QRectF(-1, -6, 2, 12));
    } else if (symbol == Symbol::dot) {
        painter.setPen(QPen(colors().surface, 1.5));
        painter.drawEllipse(QPointF(), 5, 5);
    } else if (symbol == Symbol::arrow_up || symbol == Symbol::arrow_down) {
        const double tip = symbol == Symbol::arrow_up ? -3 : 3;
        const std::array corners{QPointF(0, tip), QPointF(3.5, -tip), QPointF(-3.5, -tip)};
        painter.drawConvexPolygon(corners.data(), corners.size());
    } else if (symbol == Symbol::cross) {
        painter.setPen(QPen(color, 2));
        painter.drawLine(-4, -4, 4, 4);
        painter.drawLine(-4, 4, 4, -4);
    } else {
        painter.drawRect(QRectF(-7, -1, symbol == Symbol::line ? 9 : 5, 2));
        painter.drawRect(QRectF(2, -1, 5, 2));
    }
    painter.restore();
}

int paint_legend(QPainter& painter, const QRect& box, const std::vector<LegendEntry>& entries) {
    int left = box.left();
    for (const LegendEntry& entry : entries) {
        const int width = painter.fontMetrics().horizontalAdvance(entry.label);
        if (left + 18 + width > box.right()) {
            break;
        }
        paint_symbol(painter, QPointF(left + 7, box.center().y() + 1), entry.symbol, entry.color);
        painter.setPen(colors().muted);
        painter.drawText(QRect(left + 18, box.top(), width + 2, box.height()), Qt::AlignVCenter, entry.label);
        left += 18 + width + 12;
    }
    return left;
}

void paint_placeholder(QPainter& painter, const QRect& box, const QString& text) {
    painter.fillRect(box, colors().surface);
    painter.setPen(colors().muted);
    painter.drawText(box.adjusted(24, 0, -24, 0), Qt::AlignCenter | Qt::TextWordWrap, text);
}

double round_step(double least) {
    const double power = std::pow(10, std::floor(std::log10(least)));
    for (const double digit : {1, 2, 5}) {
        if (digit * power >= least) {
            return digit * power;
        }
    }
    return 10 * power;
}

} // namespace surely::gui
