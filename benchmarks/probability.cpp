// The probabilistic maybe: 50 tasks, each with a distribution of 100 points and a limit on its miss probability.
#include "analyzer/analysis.hpp"
#include "benchmarks/measure.hpp"
#include "benchmarks/task_sets.hpp"

using namespace surely;
using namespace surely::bench;

namespace {

/// Times from a tenth of the wcet up to it, each less likely than the one before.
Model uncertain_model(double utilization, std::uint64_t seed) {
    constexpr int points = 100;
    constexpr double decay = 0.93;
    Model model = uunifast_model(50, utilization, seed);
    for (Task& task : model.tasks) {
        task.guarantee = Guarantee::maybe;
        task.on_miss = MissPolicy::abort;
        task.max_miss = 1e-3;
        for (int point = 0; point < points; ++point) {
            task.execution.push_back({part_of(task.wcet, 0.1 + 0.9 * (point + 1) / points),
                                      std::pow(decay, point) * (1 - decay) / (1 - std::pow(decay, points))});
        }
    }
    return model;
}

} // namespace

int main() {
    for (const double utilization : {1.5, 2.5, 3.5}) {
        std::vector<double> seconds;
        std::vector<double> bounded;
        for (std::uint64_t seed = 0; seed < 3; ++seed) {
            const Model model = uncertain_model(utilization, seed);
            Analysis analysis;
            seconds.push_back(seconds_each([&] { analysis = analyze(model); }));
            bounded.push_back(static_cast<double>(
                std::count_if(analysis.tasks.begin(), analysis.tasks.end(),
                              [](const TaskResult& task) { return task.miss_probability && !task.as_written.meets; })));
        }
        const std::string what = fmt::format("50 tasks of 100 points, worst-case utilisation {:g}", utilization);
        print_at_most(what, median(seconds), 1, "s");
        print_figure("  admitted though they miss as written", median(bounded), "tasks");
    }
}
