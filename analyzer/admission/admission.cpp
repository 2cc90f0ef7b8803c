#include "analyzer/admission/admission.hpp"

#include "analyzer/admission/placement.hpp"

#include <algorithm>

namespace surely::rta {
namespace {

/// By importance, then by priority.
std::vector<std::size_t> admission_order(const System& system, const Ranking& priorities) {
    std::vector<std::size_t> order = priorities.order;
    std::stable_sort(order.begin(), order.end(), [&](std::size_t left, std::size_t right) {
        return system.model.tasks[left].importance > system.model.tasks[right].importance;
    });
    return order;
}

Ranking sure_tasks_of(const System& system, const Ranking& priorities) {
    Ranking sure(system.tasks.size());
    for (const std::size_t task : priorities.order) {
        if (system.tasks[task].requested == Guarantee::sure) {
            sure.append(task, !sure.order.empty() && priorities.rank[sure.order.back()] == priorities.rank[task]);
        }
    }
    return sure;
}

/// Whether placing the tasks one at a time would leave each at its own priority with what it requests. That follows
/// from the end result if no task blocks for longer than it would interfere, as only a typical time can make it.
bool all_fit_as_written(const System& system, const Ranking& priorities) {
    const bool only_grows = std::all_of(priorities.order.begin(), priorities.order.end(), [&](std::size_t task) {
        return system.locks.of(task).empty() ||
               longest_section(system.workload.tasks[task]) <= system.tasks[task].typical.demand.cost;
    });
    return only_grows && all_pass(system, priorities);
}

void grant(TaskResult& result, Guarantee guarantee, Band band) {
    result.granted = guarantee;
    result.band = band;
}

/// Tries both places of a maybe task.
void place_as_maybe(const System& system, Placement& placement, std::size_t task, TaskResult& result) {
    const std::optional<Refusal> upper = placement.try_place(task, Band::upper, Guarantee::maybe);
    const std::optional<Refusal> lower = upper ? placement.try_place(task, Band::lower, Guarantee::maybe) : upper;
    if (lower) {
        result.reason += (result.reason.empty() ? "" : " ") + why_not_maybe(system, task, *upper, *lower);
    } else {
        grant(result, Guarantee::maybe, upper ? Band::lower : Band::upper);
    }
}

} // namespace

void admit(const System& system, const Ranking& priorities, std::span<TaskResult> results) {
    const Ranking sure = sure_tasks_of(system, priorities);
    const bool all_ask_sure = sure.order.size() == priorities.order.size();
    if (all_ask_sure ? all_pass(system, sure) : all_fit_as_written(system, priorities)) {
        for (const std::size_t task : priorities.order) {
            grant(results[task], system.tasks[task].requested, Band::upper);
        }
        return;
    }
    Placement placement(system, priorities, true);
    const std::vector<std::size_t> order = admission_order(system, priorities);
    const bool sure_tasks_fit = !all_ask_sure && all_pass(system, sure);
    for (const std::size_t task : order) {
        if (system.tasks[task].requested != Guarantee::sure) {
            continue;
        }
        if (sure_tasks_fit) {
            placement.place_sure(task);
        } else if (const std::optional<Refusal> refusal = placement.try_place(task, Band::upper, Guarantee::sure)) {
            results[task].reason = why_not_sure(system, task, *refusal);
            continue;
        }
        grant(results[task], Guarantee::sure, Band::upper);
    }
    for (const std::size_t task : order) {
        if (results[task].granted != Guarantee::sure) {
            place_as_maybe(system, placement, task, results[task]);
        }
    }
}

bool admits_every_task(const System& system, const Ranking& priorities) {
    const Ranking sure = sure_tasks_of(system, priorities);
    if (sure.order.size() == priorities.order.size()) {
        return all_pass(system, sure);
    }
    if (all_fit_as_written(system, priorities)) {
        return true;
    }
    if (!all_pass(system, sure)) {
        return false;
    }
    Placement placement(system, priorities, false);
    for (const std::size_t task : sure.order) {
        placement.place_sure(task);
    }
    const std::vector<std::size_t> order = admission_order(system, priorities);
    return std::all_of(order.begin(), order.end(), [&](std::size_t task) {
        return system.tasks[task].requested == Guarantee::sure ||
               !placement.try_place(task, Band::upper, Guarantee::maybe) ||
               !placement.try_place(task, Band::lower, Guarantee::maybe);
    });
}

} // namespace surely::rta
