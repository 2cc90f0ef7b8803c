#pragma once

#include "analyzer/probability/job_times.hpp"

#include <cstdint>
#include <span>

namespace surely::rta {

/// A number of jobs of one task.
struct Jobs {
    JobTimes* times = nullptr;
    std::int64_t count = 0;
    std::int64_t draws = 0; ///< they are the longest `count` of this many
};

// Upper bounds on the probability that the jobs together take longer than `room`. These two ignore `draws`.

/// Cantelli's inequality on summed means and summed standard deviations. It holds under any correlation.
double cantelli_bound(std::span<const Jobs> jobs, Duration room);

/// Chernoff's bound, for independent times. It needs no coarsening, so it is the tighter one for very many jobs.
double chernoff_bound(std::span<const Jobs> jobs, Duration room);

} // namespace surely::rta
