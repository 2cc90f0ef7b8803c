#pragma once

// The single changes that might mend a task. None has been tried yet.
#include "analyzer/analysis.hpp"
#include "analyzer/search/change.hpp"

#include <cstddef>
#include <vector>

namespace surely {

/// A time that may move from `present` as far as `limit`, in multiples of `step`.
struct TimeLever {
    Change change{}; ///< without its value
    Duration present{};
    Duration limit{};
    Duration step{};
    bool invited = false; ///< the model itself allows it: a period within its `period_range`
};

/// Changes of one key that cost no time, to be tried in turn until one mends the task.
using Switch = std::vector<std::vector<Change>>;

/// The task's own times, those of the tasks and reservations that delay it most, and the sections that block it.
/// `model` is in one mode, and `analysis` is its analysis.
std::vector<TimeLever> time_levers(const Model& model, const Analysis& analysis, std::size_t task);

/// The least intrusive first.
std::vector<Switch> switches(const Model& model, const Analysis& analysis, std::size_t task);

} // namespace surely
