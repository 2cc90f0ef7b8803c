#pragma once

// Small models, written out or drawn from a seed.
#include "models/model.hpp"

#include <cstdint>
#include <random>
#include <vector>

namespace surely::analysis_test {

inline Task periodic(std::int64_t wcet, std::int64_t period) {
    return {.period = Duration(period), .wcet = Duration(wcet)};
}

/// Rate-monotonic. Tasks without a name get t0, t1, ...
Model model_of(std::vector<Task> tasks);

/// The first task is the most urgent.
Model in_given_order(std::vector<Task> tasks);

class Dice {
public:
    explicit Dice(std::uint64_t seed) : random_(seed) {}

    std::int64_t from(std::int64_t least, std::int64_t most) {
        return least + static_cast<std::int64_t>(random_() % static_cast<std::uint64_t>(most - least + 1));
    }
    Duration time(Duration least, Duration most) { return Duration(from(least.ns(), most.ns())); }
    bool one_in(std::int64_t cases) { return from(1, cases) == 1; }

private:
    std::mt19937_64 random_;
};

/// Every period of random_model divides this.
constexpr Duration common_period{720};

/// Up to `most_tasks` tasks with every feature but slices and distributions, from light load to overload.
Model random_model(std::uint64_t seed, std::int64_t most_tasks = 7);

} // namespace surely::analysis_test
