#pragma once

#include "gui/session/lanes.hpp"

class QPainter;
class QRect;

namespace surely::gui {

/// The stretch of time in sight, in nanoseconds.
struct TimeWindow {
    double from = 0;
    double length = 1;

    /// `position` is 0 at the window's start and 1 at its end.
    [[nodiscard]] Duration time_at(double position) const;

    /// Times out of sight are put on the box's edges.
    [[nodiscard]] int x_of(Duration time, const QRect& box) const;
};

/// Takes a time that depends on the width of `box`, and not on how many events the lane has.
void paint_events(QPainter& painter, const Lane& lane, const TimeWindow& window, const QRect& box);

} // namespace surely::gui
