#include "tests/analyzer/analysis/models.hpp"

#include <algorithm>
#include <array>
#include <string>

namespace surely::analysis_test {
namespace {

void add_random_sections(Task& task, Dice& dice) {
    const Duration longest = is_normal_process(task) ? 6_ns : task.wcet;
    for (const char* resource : {"a", "b", "c", "d"}) {
        if (dice.one_in(4)) {
            task.uses.push_back({resource, dice.time(1_ns, longest)});
        }
    }
    if (task.uses.size() >= 2 && dice.one_in(2)) {
        if (dice.one_in(3)) {
            std::reverse(task.uses.begin(), task.uses.end());
        }
        task.uses[1].within = task.uses[0].resource;
        task.uses[1].hold = std::min(task.uses[1].hold, task.uses[0].hold);
    }
    if (dice.one_in(8)) {
        task.nonpreemptive = dice.time(1_ns, longest);
    }
}

Task random_task(Dice& dice, std::int64_t tasks) {
    if (dice.one_in(12)) {
        return {.guarantee = Guarantee::best_effort};
    }
    constexpr std::array periods{12, 16, 18, 20, 24, 30, 36, 40, 45, 60, 72, 90, 120, 180, 240, 360, 720};
    const std::int64_t period = periods.at(static_cast<std::size_t>(dice.from(0, periods.size() - 1)));
    Task task = periodic(dice.from(1, std::max<std::int64_t>(1, 2 * period / (tasks + 1))), period);
    if (dice.one_in(2)) {
        task.typical = dice.time(1_ns, task.wcet);
    }
    if (dice.one_in(3)) {
        task.deadline = Duration(dice.from(period / 2, 3 * period));
    }
    if (dice.one_in(4)) {
        task.jitter = Duration(dice.from(0, dice.one_in(6) ? 2 * period : period / 3));
    }
    if (dice.one_in(6)) {
        task.blocking = Duration(dice.from(0, period / 3));
    }
    if (dice.one_in(3)) {
        task.guarantee = dice.one_in(5) ? Guarantee::best_effort : Guarantee::maybe;
    }
    task.importance = dice.one_in(3) ? dice.from(-1, 2) : 0;
    task.priority = dice.from(1, tasks);
    task.enabled = !dice.one_in(20);
    return task;
}

} // namespace

Model model_of(std::vector<Task> tasks) {
    for (std::size_t index = 0; index < tasks.size(); ++index) {
        if (tasks[index].name.empty()) {
            tasks[index].name = "t" + std::to_string(index);
        }
    }
    return {.tasks = std::move(tasks)};
}

Model in_given_order(std::vector<Task> tasks) {
    Model model = model_of(std::move(tasks));
    model.platform.priorities = PriorityOrder::explicit_priorities;
    std::int64_t priority = std::ssize(model.tasks);
    for (Task& task : model.tasks) {
        task.priority = priority--;
    }
    return model;
}

Model random_model(std::uint64_t seed, std::int64_t most_tasks) {
    Dice dice(seed);
    const std::int64_t count = dice.from(1, most_tasks);
    const bool has_locks = dice.one_in(2);
    std::vector<Task> tasks;
    for (std::int64_t index = 0; index < count; ++index) {
        tasks.push_back(random_task(dice, count));
        if (has_locks) {
            add_random_sections(tasks.back(), dice);
        }
    }
    Model model = model_of(tasks);
    constexpr std::array orders{PriorityOrder::rate_monotonic, PriorityOrder::deadline_monotonic,
                                PriorityOrder::explicit_priorities};
    model.platform.priorities = orders.at(static_cast<std::size_t>(dice.from(0, 2)));
    model.platform.priority_direction =
        dice.one_in(2) ? PriorityDirection::larger_first : PriorityDirection::smaller_first;
    model.platform.locking = dice.one_in(2) ? Locking::ceiling : Locking::inheritance;
    if (dice.one_in(3)) {
        model.platform.overheads.push_back({"irq", dice.one_in(2) ? 15_ns : 144_ns, 1_ns, dice.time(0_ns, 1_ns)});
    }
    return model;
}

} // namespace surely::analysis_test
