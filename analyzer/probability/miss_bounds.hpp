#pragma once

#include "analyzer/probability/job_times.hpp"
#include "analyzer/response/system.hpp"

#include <cstddef>
#include <optional>
#include <span>
#include <unordered_map>

namespace surely::rta {

/// A task that has a place in a band.
struct PlacedTask {
    std::size_t task = 0;
    std::size_t rank = 0;
    Guarantee guarantee = Guarantee::sure;
};

/// An assumption of the bounds that `task` breaks.
struct Obstacle {
    enum class Kind : std::uint8_t { keeps_late_jobs, deadline_past_period, sliced };
    Kind kind = Kind::keeps_late_jobs;
    std::size_t task = 0;
};

/// `level` is the task itself and all at or above its rank, in order.
std::optional<Obstacle> obstacle_to_bound(const Model& model, std::size_t task, std::span<const PlacedTask> level);

/// Bounds on the probability that a job misses its deadline, whatever the phasing: the carry-in and inflation
/// bounds of Chen, Günzel, von der Brüggen and Chen (RTSS 2022).
class MissBounds {
public:
    explicit MissBounds(const System& system) : system_(system) {}

    /// There must be no obstacle. It stops at the first bound that is no more than `good_enough`.
    double of(std::size_t task, std::span<const PlacedTask> level, Duration blocking, double good_enough);

private:
    const System& system_;
    std::unordered_map<std::size_t, JobTimes> times_;
    std::int64_t multiplications_left_ = std::int64_t{1} << 32;
};

} // namespace surely::rta
