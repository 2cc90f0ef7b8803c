#include "gui/panels/lane_painter.hpp"

#include "gui/widgets/chart.hpp"
#include "gui/widgets/theme.hpp"

#include <QPainter>

#include <algorithm>
#include <cmath>

namespace surely::gui {
namespace {

class LanePainter {
public:
    LanePainter(QPainter& painter, const TimeWindow& window, const QRect& box)
        : painter_(painter), window_(window), box_(box), from_(window.time_at(0)), to_(window.time_at(1)) {}

    [[nodiscard]] bool can_tell_apart(std::span<const Event> events) const {
        return std::ssize(overlapping(events, from_, to_)) <= box_.width() / 3;
    }

    /// Each column is as dark as the lane is busy in it.
    void load(const Lane& lane, const QRect& bar, const QColor& color) const {
        constexpr int column = 6;
        for (int x = 0; x < box_.width(); x += column) {
            const int width = std::min(column, box_.width() - x);
            const Duration from = time_at(x);
            const Duration to = std::max(time_at(x + width), from + 1_ns);
            if (const Duration busy = run_until(lane, to) - run_until(lane, from); !busy.is_zero()) {
                painter_.fillRect(bar.left() + x, bar.top(), width, bar.height(),
                                  tint(color, 0.25 + 0.75 * ratio(busy, to - from)));
            }
        }
    }

    void stretches(std::span<const Event> events, const QRect& bar, const QColor& color) const {
        for (auto rest = overlapping(events, from_, to_); !rest.empty();) {
            const int left = window_.x_of(rest.front().start, box_);
            // A gap of less than a pixel would show or not by the luck of rounding.
            const bool joins_next = rest.size() > 1 && rest[1].start - rest[0].end < time_at(1) - from_;
            const int right = std::max(left + 1, window_.x_of(joins_next ? rest[1].start : rest[0].end, box_));
            painter_.fillRect(left, bar.top(), right - left, bar.height(), color);
            rest = overlapping(rest.subspan(1), std::min(to_, time_at(right - box_.left())), to_);
        }
    }

    /// Marks are left out where they would merge into a band; misses are only thinned out.
    void marks(const std::vector<Duration>& times, int y, Symbol symbol, const QColor& color) const {
        constexpr int spacing = 16;
        auto next = std::ranges::lower_bound(times, from_);
        const auto end = std::ranges::upper_bound(times, to_);
        if (symbol != Symbol::cross && end - next > box_.width() / spacing) {
            return;
        }
        while (next != end) {
            const int x = window_.x_of(*next, box_);
            paint_symbol(painter_, QPointF(x + 0.5, y), symbol, color);
            next = std::lower_bound(next + 1, end, time_at(x - box_.left() + spacing / 2));
        }
    }

private:
    [[nodiscard]] Duration time_at(int x) const { return window_.time_at(static_cast<double>(x) / box_.width()); }

    QPainter& painter_;
    const TimeWindow& window_;
    QRect box_;
    Duration from_;
    Duration to_;
};

} // namespace

Duration TimeWindow::time_at(double position) const {
    return Duration(std::llround(std::clamp(from + position * length, 0.0, 9e18)));
}

int TimeWindow::x_of(Duration time, const QRect& box) const {
    return box.left() + qRound(std::clamp((static_cast<double>(time.ns()) - from) / length, 0.0, 1.0) * box.width());
}

void paint_events(QPainter& painter, const Lane& lane, const TimeWindow& window, const QRect& box) {
    const LanePainter draw(painter, window, box);
    const int inset = std::max(3, box.height() / 4);
    const QRect bar = box.adjusted(0, inset, 0, -inset);
    const QColor& color = lane.task ? colors().own : colors().overhead;
    if (draw.can_tell_apart(lane.jobs)) {
        draw.stretches(lane.jobs, bar, tint(color, 0.2));
    }
    if (lane.unfinished) {
        draw.stretches({&*lane.unfinished, 1}, bar, tint(color, 0.2));
    }
    if (draw.can_tell_apart(lane.runs)) {
        draw.stretches(lane.runs, bar, color);
    } else {
        draw.load(lane, bar, color);
    }
    draw.stretches(lane.sections, bar.adjusted(0, bar.height() / 2, 0, 0), colors().blocking);
    draw.marks(lane.releases, bar.bottom() + 1, Symbol::arrow_up, colors().text);
    draw.marks(lane.deadlines, bar.top(), Symbol::arrow_down, colors().muted);
    draw.marks(lane.misses, bar.center().y() + 1, Symbol::cross, colors().failure);
}

} // namespace surely::gui
