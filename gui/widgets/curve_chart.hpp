#pragma once

#include "gui/widgets/chart.hpp"

#include <QChartView>

#include <functional>
#include <optional>

class QLineSeries;
class QValueAxis;

namespace surely::gui {

/// Time against time. All coordinates are nanoseconds.
struct Plot {
    struct Curve {
        QList<QPointF> points{};
        QColor color{};
        bool dashed = false;
    };
    struct Band {
        double from = 0;
        double to = 0;
        QColor color{};
    };
    struct Dot {
        QPointF place{};
        QColor color{};
    };

    double right = 0; ///< both axes start at zero
    double top = 0;
    std::vector<Curve> curves{};
    std::vector<Band> bands{};
    std::optional<Dot> dot{};
    std::vector<LegendEntry> legend{};
    std::function<QString(double x)> figures{};
    QString placeholder{}; ///< shown in place of a plot without curves
};

class CurveChart : public QChartView, public Chart {
public:
    CurveChart();

    void set_plot(Plot plot);

    [[nodiscard]] QString figures_at(QPoint point) const override;
    [[nodiscard]] QSize picture_size() const override { return viewport()->size(); }
    void paint_picture(QPainter& painter) override;

protected:
    void drawBackground(QPainter* painter, const QRectF& exposed) override;
    void drawForeground(QPainter* painter, const QRectF& exposed) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    [[nodiscard]] QPointF position_of(QPointF nanoseconds) const;

    Plot plot_;
    QValueAxis* across_;
    QValueAxis* up_;
    QPointF unit_{1, 1}; ///< nanoseconds in one unit of each axis
    std::vector<QLineSeries*> series_;
};

} // namespace surely::gui
