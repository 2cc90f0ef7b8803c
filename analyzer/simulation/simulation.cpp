#include "analyzer/simulation/simulation.hpp"

#include "analyzer/adaptation/protocol.hpp"
#include "analyzer/response/demand.hpp"
#include "analyzer/simulation/engine.hpp"
#include "analyzer/simulation/horizon.hpp"
#include "models/failure.hpp"

#include <algorithm>
#include <map>

namespace surely {
namespace {

/// Classes can have any numbers; their levels are dense.
std::map<int, sim::Urgency> class_levels(const Model& model) {
    std::map<int, sim::Urgency> levels;
    for (const Task& task : model.tasks) {
        levels[task.normal_class] = 0;
        levels[task.emergency_class.value_or(model.platform.emergency_class)] = 0;
    }
    sim::Urgency level = sim::lowest_real_time_level(model);
    for (auto& entry : levels) {
        entry.second = ++level;
    }
    return levels;
}

std::vector<ExecutionPoint> cumulative(std::vector<ExecutionPoint> points) {
    double sum = 0;
    for (ExecutionPoint& point : points) {
        point.probability = sum += point.probability;
    }
    return points;
}

struct RoleMaker {
    const Model& model;
    const Analysis& analysis;
    const SimulationOptions& options;
    const sim::ResourceNumbers& numbers;
    std::map<int, sim::Urgency> classes = class_levels(model);
    std::size_t lowest_sure = lowest_sure_rank(analysis);
    Duration tick = analysis.workload.tick;
    Duration quantum = model.platform.quantum.value_or(tick.is_zero() ? 1_ms : tick);

    [[nodiscard]] sim::Role task_role(std::size_t index) const {
        const Task& task = model.tasks[index];
        const TaskResult& result = analysis.tasks[index];
        sim::Role role{.actor = {Actor::Kind::task, index}, .enabled = task.enabled};
        role.level = result.rank ? sim::level_of_rank(*result.rank) : classes.at(task.normal_class);
        role.in_class = !result.rank;
        role.emergency_level = classes.at(task.emergency_class.value_or(model.platform.emergency_class));
        role.start = task.start;
        role.end = task.end.value_or(Duration::max());
        role.turn = quantum * task.weight;
        role.granted = result.granted;
        is_normal_process(task) ? fill_process(role) : fill_periodic(role);
        return role;
    }

    /// It goes through its sections, runs for at least a quantum outside them, and starts again.
    void fill_process(sim::Role& role) const {
        const Task& task = model.tasks[role.actor.index];
        if (task.enabled) {
            role.steps = sim::section_steps(task, analysis.workload.tasks[role.actor.index], Duration::max(), numbers);
        }
        role.cost = std::max(task.wcet, capped_sum(role.steps.empty() ? 0_ns : role.steps.back().at, quantum));
    }

    void fill_periodic(sim::Role& role) const {
        const Task& task = model.tasks[role.actor.index];
        const TaskResult& result = analysis.tasks[role.actor.index];
        const ChargedTask& charged = analysis.workload.tasks[role.actor.index];
        role.has_deadlines = true;
        role.metered = result.rank &&
                       (model.platform.scheduler != Scheduler::co || task.slices > 1 || task.kind == TaskKind::program);
        role.on_grid = task.kind != TaskKind::sporadic && !tick.is_zero();
        role.held_back = is_held_back(result, lowest_sure);
        role.period = task.period;
        role.deadline = deadline_of(task);
        (options.times == ExecutionTimes::random ? role.jitter : role.lead) = task.jitter;
        role.slices = result.rank ? task.slices : 1;
        role.cost = std::max(charged.cost, task.wcet);
        role.budget = scale(role.cost, 1, role.slices, Rounding::up);
        if (task.enabled) {
            role.steps = sim::section_steps(task, charged, role.cost, numbers);
        }
        role.on_overrun = task.on_overrun;
        role.on_miss = task.on_miss;
        role.wcet = task.wcet;
        role.typical = typical_of(task);
        role.cumulative = cumulative(task.execution);
        role.varies =
            task.kind != TaskKind::program && (options.times != ExecutionTimes::worst_case || !options.loads.empty());
        role.bound = result.response.time;
    }
};

sim::Schedule make_schedule(const Model& model, const Configuration& configuration, const SimulationOptions& options,
                            const sim::ResourceNumbers& numbers) {
    const RoleMaker maker{model, *configuration.analysis, options, numbers};
    sim::Schedule schedule{.mode = configuration.mode};
    for (std::size_t index = 0; index < model.tasks.size(); ++index) {
        schedule.roles.push_back(maker.task_role(index));
    }
    const std::vector<Overhead>& overheads = configuration.analysis->workload.overheads;
    for (std::size_t index = 0; index < overheads.size(); ++index) {
        schedule.roles.push_back(sim::overhead_role(overheads[index], index));
    }
    schedule.ceilings = sim::ceilings_in_force(model, schedule.roles, numbers);
    return schedule;
}

sim::Plan make_plan(const Model& model, const SystemAnalysis& system, const SimulationOptions& options) {
    const sim::ResourceNumbers numbers(model);
    const sim::Urgency lowest = sim::lowest_real_time_level(model);
    sim::Plan plan{.lowest_real_time = lowest,
                   .levels = lowest + class_levels(model).size() + 1,
                   .tick = system.modes.front().analysis.workload.tick,
                   .degrades = model.platform.on_overload == OverloadPolicy::degrade,
                   .degrade_after = model.platform.degrade_after,
                   .recover_after = model.platform.recover_after};
    std::size_t most_roles = 0;
    for (const Configuration& configuration : configurations(system)) {
        plan.schedules.push_back(
            make_schedule(in_configuration(model, configuration), configuration, options, numbers));
        most_roles = std::max(most_roles, plan.schedules.back().roles.size());
    }
    // A kernel's own overheads follow the periods, so their number can differ.
    for (sim::Schedule& schedule : plan.schedules) {
        while (schedule.roles.size() < most_roles) {
            schedule.roles.push_back(sim::overhead_role({}, schedule.roles.size() - model.tasks.size()));
        }
    }
    return plan;
}

} // namespace

Simulation simulate(const Model& model, const SystemAnalysis& system, const SimulationOptions& options) {
    for (const ModeRequest& request : options.requests) {
        if (request.mode >= system.modes.size()) {
            throw Failure("a mode was asked for that the model does not have");
        }
    }
    const sim::Plan plan = make_plan(model, system, options);
    const sim::Horizon horizon = sim::choose_horizon(plan, options);
    Simulation simulation = sim::Engine(plan, options, [&] { return options.stop.stop_requested(); }).run(horizon.time);
    simulation.shortened |= horizon.shortened;
    const std::vector<Promise> promises = promises_over(model, system, simulation.changes);
    for (std::size_t task = 0; task < promises.size(); ++task) {
        simulation.tasks[task].granted = promises[task].granted;
        simulation.tasks[task].bound = promises[task].bound;
    }
    return simulation;
}

} // namespace surely
