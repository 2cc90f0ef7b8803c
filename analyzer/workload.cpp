#include "analyzer/workload.hpp"

#include <numeric>

namespace surely {
namespace {

/// The longest wait for the next tick over all of a task's releases.
Duration grid_jitter(const Task& task, Duration tick) {
    if (tick.is_zero() || is_normal_process(task)) {
        return {};
    }
    if (task.kind == TaskKind::sporadic) {
        return {};
    }
    // Releases fall on start + k * period, which visits every multiple of `step` past `offset` in a tick.
    const Duration step(std::gcd(floor_div(task.period, Duration(task.slices)), tick.ns()));
    const Duration offset = task.start % step;
    return tick - (offset.is_zero() ? step : offset);
}

} // namespace

Workload charge(const Model& model, const TargetCosts& costs) {
    Workload workload;
    workload.tick = costs.tick.is_zero() ? model.platform.tick.value_or(Duration()) : costs.tick;
    for (const Reservation& reservation : model.platform.overheads) {
        workload.overheads.push_back({reservation.name, reservation.period, reservation.wcet, reservation.jitter});
    }
    workload.tasks.reserve(model.tasks.size());
    for (const Task& task : model.tasks) {
        const Duration switches = model.platform.context_switch * 2 * task.slices;
        ChargedTask& charged = workload.tasks.emplace_back();
        charged.cost = task.wcet + switches;
        charged.typical_cost = typical_of(task) + switches;
        charged.jitter = task.jitter + grid_jitter(task, workload.tick);
        charged.blocking = task.blocking;
        charged.nonpreemptive = task.nonpreemptive;
        for (const ResourceUse& use : task.uses) {
            charged.holds.push_back(use.hold);
        }
    }
    return workload;
}

} // namespace surely
