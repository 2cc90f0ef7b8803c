#include "analyzer/response/slices.hpp"

#include <algorithm>

namespace surely {

Duration longest_section(const ChargedTask& charged) {
    Duration longest = charged.nonpreemptive;
    for (const Duration hold : charged.holds) {
        longest = std::max(longest, hold);
    }
    return longest;
}

Slice slice_of(const Task& task, const ChargedTask& charged, JobTime time) {
    const Duration job = time == JobTime::typical ? charged.typical_cost : charged.cost;
    if (task.slices <= 1 || job.is_zero()) {
        return {{task.period, job, charged.jitter}, {}};
    }
    const Duration period = std::max(1_ns, scale(task.period, 1, task.slices, Rounding::down));
    const Duration budget = scale(charged.cost, 1, task.slices, Rounding::up);
    // A short job does not spread out: it fills its first slices and leaves the last ones empty.
    const std::int64_t needed = scale(job, task.slices, charged.cost.ns(), Rounding::up).ns();
    const Duration cost = std::min(job, capped_sum(budget, longest_section(charged)));
    return {{period, cost, charged.jitter}, period * (needed - 1)};
}

} // namespace surely
