#pragma once

#include "analyzer/probability/job_times.hpp"

#include <cstddef>
#include <cstdint>
#include <vector>

namespace surely::rta {

/// The distribution of a time above its least value, on a grid. Every operation moves mass only to later times.
struct Distribution {
    std::int64_t start = 0; ///< cell k stands for start + k * step nanoseconds
    std::int64_t step = 1;
    std::vector<double> cells{1.0};
    double beyond = 0; ///< the mass that counts as later than any time
    double error = 0;  ///< a bound on the relative rounding error of each mass
};

/// An upper bound on the probability of more than `time`, rounding included.
double exceedance(const Distribution& distribution, std::int64_t time);

/// Sums of independent times, exact while they fit `cells` cells of `grain` nanoseconds.
class Convolver {
public:
    /// `grain` divides every time above a job's shortest. What passes `horizon` is only counted as beyond.
    /// Multiplications are added to `work`.
    Convolver(std::int64_t grain, std::int64_t horizon, std::size_t cells, std::int64_t& work)
        : grain_(grain), horizon_(horizon), cells_(cells), work_(work) {}

    Distribution sum(Distribution left, Distribution right);
    Distribution sum_of_jobs(const JobTimes& times, std::int64_t count);

    /// The sum of the `count` longest of `draws` jobs.
    Distribution sum_of_longest(const JobTimes& times, std::int64_t count, std::int64_t draws);
    /// About how many multiplications that takes.
    [[nodiscard]] double cost_of_longest(const JobTimes& times, std::int64_t count, std::int64_t draws) const;

private:
    [[nodiscard]] Distribution on_grid(const JobTimes& times, std::size_t cells) const;
    [[nodiscard]] std::size_t cells_for_longest(std::int64_t count) const;
    void shrink(Distribution& distribution) const;

    std::int64_t grain_;
    std::int64_t horizon_;
    std::size_t cells_;
    std::int64_t& work_;
};

} // namespace surely::rta
