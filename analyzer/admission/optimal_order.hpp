#pragma once

#include "analyzer/response/ranking.hpp"

namespace surely::rta {

/// Audsley's assignment: from the bottom up, each rank goes to a task that passes its test beneath all the rest,
/// the last such in `preferred`. Where none does, the rank goes to the task that admission would give up first,
/// so the tasks that ask for sure still get a feasible order if they have one among themselves.
Ranking optimal_order(const System& system, const Ranking& preferred);

} // namespace surely::rta
