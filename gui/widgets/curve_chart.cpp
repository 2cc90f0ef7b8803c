#include "gui/widgets/curve_chart.hpp"

#include "gui/widgets/theme.hpp"

#include <QGraphicsLayout>
#include <QLineSeries>
#include <QMouseEvent>
#include <QValueAxis>

#include <cmath>

namespace surely::gui {
namespace {

/// Gives `axis` round ticks up to at least `reach` nanoseconds, and returns the nanoseconds in its unit.
/// Round ends seldom change during a drag, which spares Qt Charts its slow layout of the labels.
double fit_axis(QValueAxis& axis, double reach, int most_steps) {
    const double step = round_step(std::max(1.0, reach / most_steps));
    const int steps = std::max(1, static_cast<int>(std::ceil(reach / step)));
    double unit = 1e9;
    const char* format = "%g ns";
    for (const char* larger : {"%g s", "%g ms", "%g us"}) {
        if (step * steps >= 2 * unit) {
            format = larger;
            break;
        }
        unit /= 1000;
    }
    if (axis.labelFormat() != format) {
        axis.setLabelFormat(format);
    }
    axis.setTickCount(steps + 1);
    axis.setRange(0, step * steps / unit);
    if (axis.labelsColor() != colors().muted) {
        axis.setLabelsColor(colors().muted);
        axis.setGridLineColor(tint(colors().line, 0.7));
    }
    return unit;
}

} // namespace

CurveChart::CurveChart() : across_(new QValueAxis), up_(new QValueAxis) {
    setFrameShape(QFrame::NoFrame);
    setMinimumSize(280, 150);
    setMouseTracking(true);
    setRenderHint(QPainter::Antialiasing);
    setViewportUpdateMode(QGraphicsView::FullViewportUpdate);
    scene()->setItemIndexMethod(QGraphicsScene::NoIndex);
    chart()->legend()->hide();
    chart()->setBackgroundVisible(false);
    chart()->layout()->setContentsMargins(0, 0, 0, 0);
    chart()->setMargins({2, fontMetrics().height() + 8, 6, 0});
    chart()->addAxis(across_, Qt::AlignBottom);
    chart()->addAxis(up_, Qt::AlignLeft);
    for (QValueAxis* axis : {across_, up_}) {
        axis->setLabelsFont(font());
        axis->setLineVisible(false);
        axis->setTruncateLabels(false);
    }
}

void CurveChart::set_plot(Plot plot) {
    plot_ = std::move(plot);
    if (!plot_.curves.empty()) {
        unit_ = {fit_axis(*across_, plot_.right, 6), fit_axis(*up_, plot_.top, 5)};
    }
    while (series_.size() < plot_.curves.size()) {
        QLineSeries* series = series_.emplace_back(new QLineSeries);
        chart()->addSeries(series);
        series->attachAxis(across_);
        series->attachAxis(up_);
    }
    for (std::size_t index = 0; index < series_.size(); ++index) {
        QList<QPointF> points;
        if (index < plot_.curves.size()) {
            const Plot::Curve& curve = plot_.curves[index];
            for (const QPointF& point : curve.points) {
                // Far outside the plot, where the curve is clipped, a coordinate would only slow the painter.
                points.append({point.x() / unit_.x(), std::min(point.y() / unit_.y(), 50 * up_->max())});
            }
            series_[index]->setPen(
                QPen(curve.color, curve.dashed ? 1 : 2, curve.dashed ? Qt::DashLine : Qt::SolidLine));
        }
        if (series_[index]->points() != points) {
            series_[index]->replace(points);
        }
    }
    viewport()->update();
}

QPointF CurveChart::position_of(QPointF nanoseconds) const {
    const QRectF area = chart()->plotArea();
    return {area.left() + area.width() * nanoseconds.x() / unit_.x() / across_->max(),
            area.bottom() - area.height() * nanoseconds.y() / unit_.y() / up_->max()};
}

QString CurveChart::figures_at(QPoint point) const {
    const QRectF area = chart()->plotArea();
    if (!plot_.figures || !area.contains(point)) {
        return {};
    }
    return plot_.figures((point.x() - area.left()) / area.width() * across_->max() * unit_.x());
}

void CurveChart::paint_picture(QPainter& painter) {
    painter.setRenderHint(QPainter::Antialiasing);
    render(&painter, viewport()->rect(), viewport()->rect());
}

void CurveChart::drawBackground(QPainter* painter, const QRectF& exposed) {
    painter->fillRect(exposed.toAlignedRect(), colors().surface);
    const QRect area = chart()->plotArea().toRect();
    for (const Plot::Band& band : plot_.bands) {
        const int left = qRound(position_of({band.from, 0}).x());
        const int right = qRound(position_of({band.to, 0}).x());
        painter->fillRect(QRect(left, area.top(), right - left, area.height()) & area, band.color);
    }
}

void CurveChart::drawForeground(QPainter* painter, const QRectF& /*exposed*/) {
    painter->setFont(font());
    if (plot_.curves.empty()) {
        paint_placeholder(*painter, viewport()->rect(), plot_.placeholder);
        return;
    }
    paint_legend(*painter, QRect(10, 2, viewport()->width() - 10, fontMetrics().height() + 8), plot_.legend);
    if (plot_.dot) {
        const QPointF place = position_of(plot_.dot->place);
        paint_symbol(*painter, {place.x(), std::max(place.y(), chart()->plotArea().top())}, Symbol::dot,
                     plot_.dot->color);
    }
}

void CurveChart::mouseMoveEvent(QMouseEvent* event) {
    show_figures(viewport(), event->pos());
}

} // namespace surely::gui
