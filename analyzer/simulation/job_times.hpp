#pragma once

#include "analyzer/simulation/plan.hpp"
#include "analyzer/simulation/simulation.hpp"

#include <random>

namespace surely::sim {

/// Decides how long each job runs and how late it is released. A seed gives the same times with any standard library.
class JobTimes {
public:
    explicit JobTimes(const SimulationOptions& options) : options_(options), random_(options.seed) {}

    /// With the charged costs.
    Duration cost_of(const Role& role, Duration arrival);

    /// Uniform from 0 to `most`.
    Duration up_to(Duration most);

private:
    Duration own_time(const Role& role, Duration arrival);
    Duration random_time(const Role& role);

    const SimulationOptions& options_;
    std::mt19937_64 random_;
};

} // namespace surely::sim
