#pragma once

#include "analyzer/workload.hpp"

#include <vector>

namespace surely::rta {

/// The charged execution time of one job of a task. Without `execution` it is always the worst case.
class JobTimes {
public:
    JobTimes(const Task& task, const ChargedTask& charged);

    /// By rising time, with no zero probability. They add up to 1, within `error()`.
    [[nodiscard]] const std::vector<ExecutionPoint>& points() const { return points_; }
    [[nodiscard]] bool varies() const { return points_.size() > 1; }
    [[nodiscard]] Duration shortest() const { return points_.front().time; }
    [[nodiscard]] Duration longest() const { return points_.back().time; }
    /// Of the time above the shortest, in nanoseconds.
    [[nodiscard]] double mean_excess() const { return mean_excess_; }
    [[nodiscard]] double deviation() const { return deviation_; }
    /// A bound on the relative rounding error of each figure here, and the absolute one of log_moment.
    [[nodiscard]] double error() const;

    /// The tilts at which Chernoff's bound is tried: six to each doubling, over the whole range of times.
    static constexpr int tilts = 6 * 68;
    static double tilt(int index);

    /// ln E[exp(tilt(index) * (time - longest))], computed once.
    double log_moment(int index);

private:
    std::vector<ExecutionPoint> points_;
    double mean_excess_ = 0;
    double deviation_ = 0;
    std::vector<double> log_moments_; ///< positive: not yet computed
};

} // namespace surely::rta
