#pragma once

// The baseline of the analysis benchmarks: the fixed-point iteration, written plainly, as in Singh's rtsched.
#include "analyzer/response/sweep.hpp"
#include "models/model.hpp"

#include <algorithm>
#include <cstdint>
#include <vector>

namespace surely::bench {

inline std::vector<rta::RankedDemand> in_rate_order(const Model& model) {
    std::vector<rta::RankedDemand> tasks;
    tasks.reserve(model.tasks.size());
    for (const Task& task : model.tasks) {
        tasks.push_back({{task.period, task.wcet, task.jitter}, task.blocking});
    }
    std::stable_sort(tasks.begin(), tasks.end(),
                     [](const auto& left, const auto& right) { return left.demand.period < right.demand.period; });
    return tasks;
}

/// Each task starts from the window of the last one that had no more blocking to its name, which without blocking
/// is the previous task's response plus its own wcet. The utilisation must be below 1.
[[gnu::noinline]] inline std::vector<std::int64_t> plain_iteration(const std::vector<rta::RankedDemand>& tasks) {
    std::vector<std::int64_t> responses(tasks.size());
    std::vector<std::int64_t> first_windows(tasks.size());
    for (std::size_t own = 0; own < tasks.size(); ++own) {
        const Demand& demand = tasks[own].demand;
        std::int64_t work = tasks[own].blocking.ns() + demand.cost.ns();
        std::size_t above = own;
        std::int64_t window = work;
        for (; above > 0 && tasks[above - 1].blocking.ns() > window; --above) {
            window += tasks[above - 1].demand.cost.ns();
        }
        window += above > 0 ? first_windows[above - 1] - tasks[above - 1].blocking.ns() : 0;
        for (std::int64_t job = 0;; ++job, work += demand.cost.ns(), window += demand.cost.ns()) {
            for (std::int64_t previous = 0; previous != window;) {
                previous = window;
                window = work;
                for (std::size_t other = 0; other < own; ++other) {
                    const Demand& higher = tasks[other].demand;
                    window += (previous + higher.jitter.ns() + higher.period.ns() - 1) / higher.period.ns() *
                              higher.cost.ns();
                }
            }
            first_windows[own] = job == 0 ? window : first_windows[own];
            const std::int64_t response = window + demand.jitter.ns() - job * demand.period.ns();
            responses[own] = std::max(responses[own], response);
            if (response <= demand.period.ns()) {
                break;
            }
        }
    }
    return responses;
}

} // namespace surely::bench
