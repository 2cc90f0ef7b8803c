// Jobs simulated in a second of processor time.
#include "analyzer/simulation/simulation.hpp"
#include "benchmarks/measure.hpp"
#include "benchmarks/task_sets.hpp"

namespace {

using namespace surely;

double million_jobs_a_second(std::size_t tasks, Scheduler scheduler, ExecutionTimes times) {
    std::vector<double> rates;
    for (std::uint64_t seed = 1; seed <= 9; ++seed) {
        Model model = bench::uunifast_model(tasks, 0.85, seed);
        model.platform.scheduler = scheduler;
        const SystemAnalysis system = analyze_system(model);
        const SimulationOptions options{.horizon = scale(2000_s, 1, static_cast<std::int64_t>(tasks), Rounding::down),
                                        .times = times};
        const double start = bench::cpu_seconds();
        const Simulation simulation = simulate(model, system, options);
        const double spent = bench::cpu_seconds() - start;
        double jobs = 0;
        for (const SimulatedTask& task : simulation.tasks) {
            jobs += static_cast<double>(task.jobs);
        }
        rates.push_back(jobs / spent / 1e6);
    }
    return bench::median(rates);
}

} // namespace

int main() {
    bench::print_at_least("simulate, 20 tasks, co, worst-case times",
                          million_jobs_a_second(20, Scheduler::co, ExecutionTimes::worst_case), 5, "M jobs/s");
    bench::print_at_least("simulate, 20 tasks, sim, random times",
                          million_jobs_a_second(20, Scheduler::sim, ExecutionTimes::random), 5, "M jobs/s");
    bench::print_figure("simulate, 1,000 tasks, co, worst-case times",
                        million_jobs_a_second(1000, Scheduler::co, ExecutionTimes::worst_case), "M jobs/s");
}
