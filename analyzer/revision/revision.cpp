#include "analyzer/revision/revision.hpp"

#include "analyzer/adaptation/system.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace surely {
namespace {

Duration three_digits_up(Duration time) {
    Duration unit = 1_ns;
    while (floor_div(time, unit) >= 1000) {
        unit *= 10;
    }
    return unit * ceil_div(std::max(time, 1_ns), unit);
}

/// In whole millionths, so that the written figures add up to 1. What rounding takes off goes to longer times.
std::vector<ExecutionPoint> distribution_of(const std::vector<HistogramBin>& histogram, Duration longest) {
    constexpr std::int64_t whole = 1'000'000;
    Duration total{}; // of jobs, as a Duration for its checked arithmetic
    for (const HistogramBin& bin : histogram) {
        total += Duration(bin.jobs);
    }
    std::vector<ExecutionPoint> points;
    std::int64_t jobs = 0;
    std::int64_t given = 0;
    const auto time_of = [&](const HistogramBin& bin) { return three_digits_up(std::min(bin.up_to, longest)); };
    for (std::size_t index = 0; index < histogram.size(); ++index) {
        const Duration time = time_of(histogram[index]);
        jobs += histogram[index].jobs;
        const std::int64_t reached = scale(Duration(whole), jobs, total.ns(), Rounding::down).ns();
        if (reached > given && (index + 1 == histogram.size() || time_of(histogram[index + 1]) > time)) {
            points.push_back({time, static_cast<double>(reached - given) / whole});
            given = reached;
        }
    }
    return points;
}

std::string reason_to_keep(const Task& task, const Measurement& measurement, bool from_kernel) {
    if (is_normal_process(task) || task.kind == TaskKind::program) {
        return "It has no jobs that end by themselves.";
    }
    if (from_kernel && task.entry.empty() && !task.manual_start) {
        return "It has no entry, so what ran was a stand-in load.";
    }
    if (measurement.jobs == 0 && measurement.unfinished.is_zero()) {
        return "No job ended; measure for longer, or in a mode in which it runs.";
    }
    return {};
}

Proposal propose(const Task& task, const Measurement& measurement, bool from_kernel, std::int64_t margin_permille) {
    Proposal proposal{measurement, task.wcet};
    proposal.note = reason_to_keep(task, measurement, from_kernel);
    if (!proposal.note.empty()) {
        return proposal;
    }
    const bool cut_short = measurement.unfinished > measurement.longest;
    Duration wcet = scale(measurement.longest, 1000 + margin_permille, 1000, Rounding::up);
    if (cut_short) {
        wcet = std::max(wcet, measurement.unfinished * 2);
        proposal.note = fmt::format("A job was still unfinished after {}, so its time is unknown and twice that is a "
                                    "guess; measure again, best with on_overrun: defer.",
                                    to_short_string(measurement.unfinished, Rounding::down));
    }
    Duration section = task.nonpreemptive;
    for (const ResourceUse& use : task.uses) {
        section = std::max(section, use.hold);
    }
    if (section > wcet) {
        wcet = section;
        proposal.note = "The wcet cannot be less than the task's longest hold or masked section.";
    }
    proposal.wcet = three_digits_up(wcet);
    if (measurement.jobs > 0) {
        proposal.typical = three_digits_up(measurement.mean);
    }
    if (!measurement.mode && !cut_short) {
        proposal.execution = distribution_of(measurement.histogram, measurement.longest);
    }
    return proposal;
}

} // namespace

bool has_own_wcet(const Model& model, std::size_t task, std::size_t mode) {
    return mode < model.modes.size() &&
           std::ranges::any_of(
               model.modes[mode].tasks, [&](const ModeOverride& values) { return values.task == task && values.wcet; });
}

std::vector<Proposal> propose_revision(const Model& model, const Measurements& measurements,
                                       std::int64_t margin_permille) {
    std::vector<Proposal> proposals;
    for (const Measurement& measurement : measurements.entries) {
        const Task task = measurement.mode ? in_mode(model, *measurement.mode).tasks[measurement.task]
                                           : model.tasks[measurement.task];
        proposals.push_back(propose(task, measurement, measurements.from_kernel, margin_permille));
    }
    return proposals;
}

} // namespace surely
