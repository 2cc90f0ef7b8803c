#pragma once

// The plain twin of tune, which tries every combination, and sets that are small enough for it.
#include "analyzer/analysis.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <random>
#include <string>

namespace surely::tune_test {

/// Mostly overloaded, on a 1 ms tick, with up to `most_periods` periods in each range. By the seed it has written
/// deadlines, jitter, locks, maybe tasks or deadline-monotonic order.
inline Model small_model(std::uint64_t seed, std::int64_t most_tasks, std::int64_t most_periods) {
    std::mt19937_64 random(seed);
    const auto from = [&](std::int64_t least, std::int64_t most) {
        return least + static_cast<std::int64_t>(random() % static_cast<std::uint64_t>(most - least + 1));
    };
    Model model;
    model.platform.tick = 1_ms;
    model.platform.priorities = seed % 5 == 0 ? PriorityOrder::deadline_monotonic : PriorityOrder::rate_monotonic;
    const std::int64_t count = from(2, most_tasks);
    for (std::int64_t index = 0; index < count; ++index) {
        Task task{.name = "t" + std::to_string(index), .period = 1_ms * from(4, 30)};
        task.wcet = scale(task.period, from(60, 160), 100 * count, Rounding::up);
        const Duration shortest = task.period - 1_ms * from(0, 2);
        task.period_range = {shortest,
                             std::max(task.period, shortest + 1_ms * from(most_periods / 2, most_periods - 1))};
        task.elasticity = static_cast<double>(from(1, 8)) / 2;
        if (seed % 2 == 0 && from(0, 2) == 0) {
            task.deadline = scale(task.period, from(70, 130), 100, Rounding::up);
        }
        if (seed % 3 == 0) {
            task.jitter = 100_us * from(0, 8);
            task.uses = {{"r" + std::to_string(from(0, 2)), scale(task.wcet, 1, 5, Rounding::up)}};
        }
        if (seed % 7 < 2 && from(0, 1) == 0) {
            task.guarantee = Guarantee::maybe;
            task.typical = scale(task.wcet, from(60, 100), 100, Rounding::up);
        }
        model.tasks.push_back(task);
    }
    return model;
}

/// Calls `visit` with the model at every combination of periods on the tick, and with its distance.
inline void each_combination(const Model& written, const std::function<void(const Model&, double)>& visit) {
    Model model = written;
    const std::function<void(std::size_t, double)> choose = [&](std::size_t index, double distance) {
        if (index == model.tasks.size()) {
            visit(model, distance);
            return;
        }
        const Task& task = written.tasks[index];
        const PeriodRange range = task.period_range.value_or(PeriodRange{task.period, task.period});
        for (Duration period = range.min; period <= range.max; period += *model.platform.tick) {
            model.tasks[index].period = period;
            const double change = ratio(period, task.period) - 1;
            choose(index + 1, distance + change * change / task.elasticity.value_or(1));
        }
    };
    choose(0, 0);
}

inline std::optional<double> least_distance(const Model& written) {
    std::optional<double> least;
    each_combination(written, [&](const Model& model, double distance) {
        if ((!least || distance < *least) && admits_all(model)) {
            least = distance;
        }
    });
    return least;
}

} // namespace surely::tune_test
