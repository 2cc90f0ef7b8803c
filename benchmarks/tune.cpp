// How long tuning takes on 100 tasks, and how near it comes to exhaustive search on small sets.
#include "analyzer/tune/tune.hpp"
#include "benchmarks/measure.hpp"
#include "benchmarks/task_sets.hpp"
#include "tests/analyzer/tune/exhaustive.hpp"

namespace {

using namespace surely;

/// Each period may grow to three times its length.
Model overloaded_model(std::size_t tasks, std::uint64_t seed) {
    Model model = bench::uunifast_model(tasks, 1.2, seed);
    std::mt19937_64 random(seed);
    model.platform.tick = 100_us;
    for (Task& task : model.tasks) {
        task.period = 100_us * ceil_div(task.period, 100_us);
        task.period_range = {task.period, task.period * 3};
        task.elasticity = 0.5 + 2 * bench::uniform(random);
    }
    return model;
}

void measure_time(std::string_view what, const TuneOptions& options) {
    std::vector<double> seconds;
    int unsolved = 0;
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
        const Model model = overloaded_model(100, seed);
        const double start = bench::cpu_seconds();
        unsolved += tune(model, options).ok ? 0 : 1;
        seconds.push_back(bench::cpu_seconds() - start);
    }
    bench::print_at_most(what, bench::median(seconds), 1, "s");
    bench::print_at_most("  sets left without a solution", unsolved, 0, "of 3");
}

void measure_quality() {
    double worst = 0;
    for (std::uint64_t seed = 1; seed <= 200; ++seed) {
        const Model model = tune_test::small_model(seed, 5, 12);
        const std::optional<double> least = tune_test::least_distance(model);
        const Tuning tuning = tune(model);
        if (least && *least > 0) {
            worst = std::max(worst, tuning.ok ? tuning.distance / *least - 1 : 1e9);
        }
    }
    bench::print_at_most("tune, worst excess over exhaustive search, 200 sets of up to 5", worst * 100, 2, "%");
}

} // namespace

int main() {
    measure_time("tune, 100 tasks, utilisation 1.2", {});
    measure_time("tune --harmonic, 100 tasks, utilisation 1.2", {.harmonic = true});
    measure_quality();
}
