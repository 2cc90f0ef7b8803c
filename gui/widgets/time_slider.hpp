#pragma once

#include "gui/session/study.hpp"

#include <QWidget>

#include <functional>
#include <optional>
#include <vector>

namespace surely::gui {

/// A slider over times, on a logarithmic scale, whose track shows where the task set passes.
class TimeSlider : public QWidget {
public:
    /// The value follows the pointer or a held key; then it is either kept or, by Escape, given up.
    std::function<void(Duration)> moved;
    std::function<void()> released;
    std::function<void()> cancelled;

    TimeSlider();

    void set_range(Duration least, Duration most);
    void set_value(Duration value);
    void set_track(std::vector<Stretch> track);

    /// Values are multiples of `grid` (zero: round numbers) or one of the `magnets`, unless Shift is held.
    void set_snapping(Duration grid, std::vector<Duration> magnets);

    [[nodiscard]] Duration value() const { return value_; }
    [[nodiscard]] const std::vector<Stretch>& track() const { return track_; }
    [[nodiscard]] QPoint position_of(Duration time) const;
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void keyReleaseEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    [[nodiscard]] Duration time_at(int x) const;
    [[nodiscard]] Duration step_near(Duration time, bool snap) const;
    [[nodiscard]] Duration snapped_at(int x, bool snap) const;
    void paint_track(QPainter& painter) const;
    void move_to(Duration time);
    void finish(const std::function<void()>& outcome);

    Duration least_{1};
    Duration most_{2};
    Duration value_{1};
    Duration grid_;
    std::vector<Duration> magnets_;
    std::vector<Stretch> track_;
    std::optional<int> grip_; ///< while the button is down: how far from the handle's centre it was pressed
    bool moving_ = false;
};

} // namespace surely::gui
