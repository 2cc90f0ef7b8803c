#pragma once

// The change protocol: an idle-instant protocol whose wait is bounded.
//
// A change takes effect at the first instant at which no real-time job is ready. Every job released before it has
// then ended under the old analysis, and what follows is an ordinary run of the new task set at some phasing, which
// the new analysis covers. Overload beneath the sure tasks could put that instant off for ever, so while a change is
// pending the tasks there are held back: they finish the job they have begun and get no other.
#include "analyzer/analysis.hpp"

#include <cstddef>
#include <optional>
#include <string>

namespace surely {

/// The rank of the least urgent sure task, or 0.
std::size_t lowest_sure_rank(const Analysis& analysis);

inline bool is_held_back(const TaskResult& result, std::size_t lowest_sure) {
    return result.rank && *result.rank > lowest_sure;
}

/// The longest time from a request to the end of the change. Empty: unbounded.
std::optional<Duration> change_latency(const Model& model, const Analysis& analysis);

/// A task set with its analysis.
struct Admitted {
    const Model& model;
    const Analysis& analysis;
};

/// Why a job that is unfinished at an idle instant could break a guarantee after the change. Empty if none can.
std::string carry_over_hazard(const Admitted& from, const Admitted& to);

} // namespace surely
