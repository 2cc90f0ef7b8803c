#pragma once

#include "analyzer/workload.hpp"

#include <optional>
#include <vector>

namespace surely {

/// A timer that fires once a period, at the first tick at or after each of its instants.
struct TimerStream {
    Duration period{};
    std::optional<Duration> first{}; ///< empty: its instants are on no fixed grid
    Duration jitter{};
    Duration cost{}; ///< of its action
};

/// Appends what the tick and these timers take above every task. Timers that fire together share one busy tick.
void charge_timers(std::vector<TimerStream> streams, const TargetCosts& costs, std::vector<Overhead>& overheads);

} // namespace surely
