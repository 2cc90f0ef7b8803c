#include "analyzer/margins/scheduling_points.hpp"

#include "analyzer/explain/demand_steps.hpp"
#include "analyzer/search/structure.hpp"

#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <limits>

namespace surely {
namespace {

constexpr std::int64_t most_points = 200'000;
constexpr double no_limit = std::numeric_limits<double>::infinity();

double as_real(Duration time) {
    return static_cast<double>(time.ns());
}

/// The instants at which a level's demand may be met, and the time that is left over at each.
struct Points {
    std::vector<double> times{};
    std::vector<double> slacks{};
};

Points points_of(const std::vector<DemandStep>& steps, Duration window) {
    Points points;
    double most_slack = -no_limit;
    for (std::size_t step = 0; step < steps.size(); ++step) {
        const double time = as_real(step + 1 < steps.size() ? steps[step + 1].from : window);
        const double slack = time - as_real(steps[step].demand);
        // A later point holds no fewer jobs of any task, so it is of use only if it has more to share out.
        if (slack > most_slack || most_slack < 0) {
            points.times.push_back(time);
            points.slacks.push_back(slack);
        }
        most_slack = std::max(most_slack, slack);
    }
    return points;
}

/// For each demand, the most by which its cost can grow: the best, over the points, of slack / jobs.
Eigen::ArrayXd room_for(const std::vector<Demand>& demands, const Points& points) {
    const Eigen::Index count = std::ssize(demands);
    Eigen::ArrayXd periods(count);
    Eigen::ArrayXd jitters(count);
    for (Eigen::Index row = 0; const Demand& demand : demands) {
        periods[row] = as_real(demand.period);
        jitters[row++] = as_real(demand.jitter);
    }
    Eigen::ArrayXd room = Eigen::ArrayXd::Constant(count, -no_limit);
    // The matrix of job counts has a row for each demand and a column for each point. It would take hundreds of
    // megabytes, so it is made and reduced a column at a time.
    for (std::size_t point = 0; point < points.times.size(); ++point) {
        const auto jobs = ((jitters + points.times[point]) / periods).ceil();
        room = room.max(points.slacks[point] / jobs);
    }
    return room;
}

/// Narrows each task's room to what the level of `task` leaves it.
void narrow_by_level(const Level& level, std::size_t task, Duration deadline, Trials& trials,
                     std::vector<double>& rooms) {
    const Duration window = std::max(deadline - level.own.jitter, 1_ns);
    const std::vector<DemandStep> steps = demand_steps(level, window, most_points);
    if (steps.empty()) {
        return;
    }
    const Points points = points_of(steps, window);
    trials.spend(static_cast<double>(steps.size() * 100 + points.times.size() * level.interferers.size() * 3));
    std::vector<Demand> demands;
    std::vector<std::size_t> tasks;
    for (const Interferer& interferer : level.interferers) {
        if (!interferer.is_overhead) {
            demands.push_back(interferer.demand);
            tasks.push_back(interferer.index);
        }
    }
    const Eigen::ArrayXd room = room_for(demands, points);
    for (Eigen::Index row = 0; const std::size_t other : tasks) {
        rooms[other] = std::min(rooms[other], room[row++]);
    }
    rooms[task] = std::min(rooms[task], *std::ranges::max_element(points.slacks));
}

} // namespace

std::vector<std::optional<Duration>> estimate_max_wcets(const Model& model, Trials& trials) {
    std::vector<std::optional<Duration>> estimates(model.tasks.size());
    const bool applies = model.modes.empty() && std::ranges::all_of(model.tasks, [](const Task& task) {
                             return !wants_guarantee(task) || (task.guarantee == Guarantee::sure && task.slices == 1 &&
                                                               deadline_of(task) <= task.period);
                         });
    const std::optional<Analysis> analysis = applies ? trials.analysis_of(model, 0) : std::nullopt;
    if (!analysis) {
        return estimates;
    }
    const Levels levels(model, *analysis, Scenario::as_written);
    std::vector<double> rooms(model.tasks.size(), no_limit);
    for (std::size_t task = 0; task < rooms.size(); ++task) {
        trials.spend(static_cast<double>(rooms.size() * 20));
        if (const std::optional<Level> level = levels.of(task)) {
            narrow_by_level(*level, task, deadline_of(model.tasks[task]), trials, rooms);
        }
    }
    for (std::size_t task = 0; task < rooms.size(); ++task) {
        const double wcet = as_real(model.tasks[task].wcet) + std::floor(rooms[task]);
        if (wcet >= 1 && wcet < 0x1p62) {
            estimates[task] = Duration(static_cast<std::int64_t>(wcet));
        }
    }
    return estimates;
}

} // namespace surely
