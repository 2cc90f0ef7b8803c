#include "analyzer/search/structure.hpp"

#include "analyzer/search/trials.hpp"

#include <algorithm>
#include <tuple>

namespace surely {
namespace {

bool asks_for_maybe(const Task& task) {
    return wants_guarantee(task) && task.guarantee == Guarantee::maybe;
}

/// Liu and Layland's task, for which no order is better than by period.
bool is_classical(const Task& task, Duration tick) {
    return task.guarantee == Guarantee::sure && !task.deadline && task.jitter.is_zero() && task.blocking.is_zero() &&
           (tick.is_zero() || (task.period % tick).is_zero());
}

} // namespace

bool has_rival_maybes(const Model& model) {
    return std::ranges::count_if(model.tasks, asks_for_maybe) > 1;
}

std::optional<Duration> order_key(const Task& task, PriorityOrder order) {
    const Duration slice(floor_div(task.period, Duration(task.slices)));
    if (order == PriorityOrder::rate_monotonic) {
        return slice;
    }
    if (order == PriorityOrder::deadline_monotonic) {
        return deadline_of(task) - slice * (task.slices - 1);
    }
    return std::nullopt;
}

bool costs_follow_periods(const Model& model, const Search& search) {
    return !costs_of(model, search).tick.is_zero();
}

bool longer_periods_never_hurt(const Model& model, const Search& search) {
    if (!model.modes.empty() || has_rival_maybes(model) || costs_follow_periods(model, search)) {
        return false;
    }
    const Platform& platform = model.platform;
    const Duration tick = tick_in_force(model, search);
    return std::ranges::all_of(model.tasks, [&](const Task& task) {
        if (!wants_guarantee(task)) {
            return true;
        }
        if (task.slices > 1 || (!tick.is_zero() && !(task.start % tick).is_zero())) {
            return false;
        }
        if (platform.priorities == PriorityOrder::explicit_priorities) {
            return true;
        }
        if (platform.locking == Locking::inheritance && !task.uses.empty()) {
            return false;
        }
        return platform.priorities == PriorityOrder::optimal ? task.guarantee == Guarantee::sure
                                                             : is_classical(task, tick);
    });
}

Duration decimal_step(Duration time) {
    Duration step = 1_ns;
    while (floor_div(time, step) >= 10'000) {
        step *= 10;
    }
    return step;
}

std::vector<std::size_t> admission_order(const Model& model, const Analysis& analysis) {
    std::vector<std::size_t> order;
    for (std::size_t task = 0; task < analysis.tasks.size(); ++task) {
        if (analysis.tasks[task].as_written.rank) {
            order.push_back(task);
        }
    }
    std::stable_sort(order.begin(), order.end(), [&](std::size_t left, std::size_t right) {
        return std::tie(model.tasks[right].importance, *analysis.tasks[left].as_written.rank) <
               std::tie(model.tasks[left].importance, *analysis.tasks[right].as_written.rank);
    });
    return order;
}

std::optional<std::size_t> first_downgraded(const Model& model, const Analysis& analysis) {
    for (const std::size_t task : admission_order(model, analysis)) {
        if (analysis.tasks[task].granted != analysis.tasks[task].requested) {
            return task;
        }
    }
    return std::nullopt;
}

} // namespace surely
