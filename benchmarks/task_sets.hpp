#pragma once

// Seeded task sets for the benchmarks. The same seed gives the same set with any standard library.
#include "models/model.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>

namespace surely::bench {

/// Uniform in [0, 1).
inline double uniform(std::mt19937_64& random) {
    return static_cast<double>(random() >> 11U) * 0x1p-53;
}

/// At least 1 ns.
inline Duration part_of(Duration time, double share) {
    return Duration(std::max<std::int64_t>(1, std::llround(static_cast<double>(time.ns()) * share)));
}

/// Sure tasks t0, t1, ... whose utilisations are drawn by UUniFast (Bini and Buttazzo) and whose periods are
/// log-uniform from 1 ms to 1 s, in whole nanoseconds and in no order. Priorities are rate-monotonic.
inline Model uunifast_model(std::size_t tasks, double utilization, std::uint64_t seed) {
    std::mt19937_64 random(seed);
    Model model;
    model.name = "uunifast";
    model.tasks.resize(tasks);
    double left = utilization;
    for (std::size_t index = 0; index < tasks; ++index) {
        const auto later = static_cast<double>(tasks - index - 1);
        const double rest = later > 0 ? left * std::pow(uniform(random), 1 / later) : 0;
        Task& task = model.tasks[index];
        task.name = "t" + std::to_string(index);
        task.period = part_of(1_ms, std::pow(1000.0, uniform(random)));
        task.wcet = part_of(task.period, left - rest);
        left = rest;
    }
    return model;
}

/// Every second task asks for maybe, with a typical time of half its wcet.
inline Model half_maybe(Model model) {
    for (std::size_t index = 1; index < model.tasks.size(); index += 2) {
        model.tasks[index].guarantee = Guarantee::maybe;
        model.tasks[index].typical = part_of(model.tasks[index].wcet, 0.5);
    }
    return model;
}

} // namespace surely::bench
