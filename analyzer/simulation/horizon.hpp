#pragma once

#include "analyzer/simulation/plan.hpp"
#include "analyzer/simulation/simulation.hpp"

namespace surely::sim {

struct Horizon {
    Duration time{};
    bool shortened = false;
};

/// How far to simulate, as SimulationOptions::horizon says. Throws Failure where that would take hours.
Horizon choose_horizon(const Plan& plan, const SimulationOptions& options);

} // namespace surely::sim
