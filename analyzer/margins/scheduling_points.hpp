#pragma once

#include "analyzer/search/trials.hpp"

#include <optional>
#include <vector>

namespace surely {

/// For each task, an estimate of its largest wcet from the scheduling points of all levels (Lehoczky, Sha and Ding).
/// They are computed in floating point and only tell the exact search where to start. There are none unless every
/// real-time task asks for sure, is not sliced and has its deadline within its period.
std::vector<std::optional<Duration>> estimate_max_wcets(const Model& model, Trials& trials);

} // namespace surely
