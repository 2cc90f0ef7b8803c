#include "analyzer/probability/miss_bounds.hpp"

#include "analyzer/probability/convolved_bound.hpp"

#include <algorithm>
#include <queue>

namespace surely::rta {
namespace {

/// The jobs of one task in a window: the `kept` longest of those `drawn`. Only periods and jitters are read.
struct Rival {
    JobTimes* times;
    Demand kept;
    Demand drawn;
};

/// One way to count all that can delay a job. The job misses only if that work passes every window.
struct Counting {
    JobTimes* own;
    Duration blocking;
    std::span<const Demand> overheads;
    std::vector<Rival> rivals{};

    [[nodiscard]] std::vector<Jobs> jobs_in(Duration window) const {
        std::vector<Jobs> jobs{{own, 1, 1}};
        jobs.reserve(rivals.size() + 1);
        for (const Rival& rival : rivals) {
            jobs.push_back({rival.times, jobs_within(rival.kept, window), jobs_within(rival.drawn, window)});
        }
        return jobs;
    }

    [[nodiscard]] Duration room_in(Duration window) const {
        Duration fixed = blocking;
        for (const Demand& overhead : overheads) {
            fixed = capped_sum(fixed, work_within(overhead, window));
        }
        return window - fixed;
    }
};

/// Appends up to `most` of the longest windows, within `horizon`, that end just before another release.
void add_windows(std::span<const Demand> demands, Duration horizon, std::size_t most, std::vector<Duration>& windows) {
    std::priority_queue<std::pair<Duration, Duration>> ends;
    for (const Demand& demand : demands) {
        const Duration past = capped_sum(horizon % demand.period, demand.jitter % demand.period) % demand.period;
        ends.emplace(horizon - past, demand.period);
    }
    for (; most > 0 && !ends.empty() && ends.top().first > 0_ns; --most) {
        const auto [end, period] = ends.top();
        ends.pop();
        ends.emplace(end - period, period);
        windows.push_back(end);
    }
}

/// The windows worth trying, longest first. Each gives a bound, so leaving some out is safe.
std::vector<Duration> windows_for(const Counting& counting, Duration horizon, std::size_t most) {
    std::vector<Demand> demands;
    for (const Rival& rival : counting.rivals) {
        demands.push_back(rival.kept);
        if (rival.drawn.jitter != rival.kept.jitter) {
            demands.push_back(rival.drawn);
        }
    }
    std::vector<Duration> windows{horizon};
    add_windows(demands, horizon, most, windows);
    add_windows(counting.overheads, horizon, most, windows);
    std::sort(windows.rbegin(), windows.rend());
    windows.erase(std::unique(windows.begin(), windows.end()), windows.end());
    return windows;
}

/// The least bound over windows, within an effort that falls to one cheap bound at the work limit.
class WindowSearch {
public:
    WindowSearch(Duration horizon, double good_enough, std::int64_t& multiplications_left)
        : horizon_(horizon), good_enough_(good_enough), left_(multiplications_left) {}

    [[nodiscard]] double best() const { return best_; }

    /// Tries every window with a formula. Returns them, the most promising first.
    template <typename Formula>
    std::vector<Duration> survey(const Counting& counting, Formula formula, bool is_bound) {
        const std::size_t terms = counting.rivals.size() + counting.overheads.size() + 1;
        std::vector<std::pair<double, Duration>> ranked;
        for (const Duration window : windows_for(counting, horizon_, left_ > 0 ? 8 + 16'000 / terms : 0)) {
            if (best_ <= good_enough_) {
                break;
            }
            left_ -= 64 * static_cast<std::int64_t>(terms) + 512;
            ranked.emplace_back(formula(counting.jobs_in(window), counting.room_in(window)), window);
            best_ = is_bound ? std::min(best_, ranked.back().first) : best_;
        }
        std::stable_sort(ranked.begin(), ranked.end(),
                         [](const auto& left, const auto& right) { return left.first < right.first; });
        std::vector<Duration> windows(ranked.size());
        std::transform(ranked.begin(), ranked.end(), windows.begin(), [](const auto& entry) { return entry.second; });
        return windows;
    }

    void convolve(const Counting& counting, std::span<const Duration> windows) {
        // A small set can afford every window; a large one spends all on its best one or two.
        const auto terms = static_cast<std::int64_t>(counting.rivals.size()) + 1;
        const std::int64_t effort = (std::int64_t{1} << 27) / std::max<std::int64_t>(terms, 8);
        const std::int64_t allowed = std::min(effort / 2 + 4 * effort / terms, left_);
        std::int64_t work = 0;
        for (const Duration window : windows) {
            if (best_ <= good_enough_ || work >= allowed) {
                break;
            }
            work += 1024 * terms;
            best_ = std::min(best_, convolved_bound(counting.jobs_in(window), counting.room_in(window), effort, work));
        }
        left_ -= work;
    }

private:
    Duration horizon_;
    double good_enough_;
    std::int64_t& left_;
    double best_ = 1;
};

/// How long after its arrival a job may still run. A late job is dropped at a tick.
Duration lifetime_of(const System& system, const PlacedTask& placed) {
    const Task& task = system.model.tasks[placed.task];
    const Duration deadline = deadline_of(task);
    const Duration tick = system.workload.tick;
    if (placed.guarantee == Guarantee::sure || tick.is_zero()) {
        return deadline;
    }
    const bool on_grid = task.kind != TaskKind::sporadic && (task.start % tick).is_zero() &&
                         (task.period % tick).is_zero() && (deadline % tick).is_zero();
    return on_grid ? deadline : capped_sum(deadline, tick);
}

/// Work that a dropped job can still do: the rest of its section and, before the task's own next job, of its tick.
Duration lingering_work(const System& system, std::size_t own, const PlacedTask& placed) {
    const Task& task = system.model.tasks[placed.task];
    if (placed.guarantee == Guarantee::sure) {
        return {};
    }
    const bool arrives_between_ticks = placed.task == own && task.kind == TaskKind::sporadic;
    return capped_sum(longest_section(system.workload.tasks[placed.task]),
                      arrives_between_ticks ? std::max(lifetime_of(system, placed) - task.period, 0_ns) : 0_ns);
}

/// The inflation bound is proved for strict priorities, deadlines within periods, and no jitter or blocking.
bool suits_inflation(const System& system, std::span<const PlacedTask> level, const Counting& carry_in) {
    const auto is_plain = [&](const PlacedTask& placed) {
        const Task& task = system.model.tasks[placed.task];
        return system.workload.tasks[placed.task].jitter.is_zero() && task.slices == 1 &&
               system.locks.of(placed.task).empty() && lifetime_of(system, placed) <= task.period;
    };
    const auto tie = [](const PlacedTask& above, const PlacedTask& below) { return above.rank == below.rank; };
    return carry_in.blocking.is_zero() && std::all_of(level.begin(), level.end(), is_plain) &&
           std::adjacent_find(level.begin(), level.end(), tie) == level.end() &&
           std::all_of(system.overheads.begin(), system.overheads.end(),
                       [](const Demand& overhead) { return overhead.jitter.is_zero(); });
}

Counting inflated(Counting counting) {
    Duration deadlines;
    for (auto rival = counting.rivals.rbegin(); rival != counting.rivals.rend(); ++rival) {
        deadlines = capped_sum(deadlines, rival->kept.jitter);
        rival->kept.jitter = {};
        rival->drawn.jitter = rival->times->varies() ? deadlines : 0_ns;
    }
    return counting;
}

} // namespace

std::optional<Obstacle> obstacle_to_bound(const Model& model, std::size_t task, std::span<const PlacedTask> level) {
    const Task& own = model.tasks[task];
    if (own.slices > 1) {
        return Obstacle{Obstacle::Kind::sliced, task};
    }
    if (deadline_of(own) > own.period) {
        return Obstacle{Obstacle::Kind::deadline_past_period, task};
    }
    for (auto placed = level.rbegin(); placed != level.rend(); ++placed) {
        if (placed->guarantee != Guarantee::sure && model.tasks[placed->task].on_miss != MissPolicy::abort) {
            return Obstacle{Obstacle::Kind::keeps_late_jobs, placed->task};
        }
    }
    return std::nullopt;
}

double MissBounds::of(std::size_t task, std::span<const PlacedTask> level, Duration blocking, double good_enough) {
    const Duration horizon = system_.tasks[task].deadline - system_.workload.tasks[task].jitter;
    if (horizon <= 0_ns) {
        return 1;
    }
    Counting carry_in{nullptr, blocking, system_.overheads};
    bool independent = true;
    for (const PlacedTask& placed : level) {
        const Task& source = system_.model.tasks[placed.task];
        JobTimes& times = times_.try_emplace(placed.task, source, system_.workload.tasks[placed.task]).first->second;
        independent = independent && source.independent;
        carry_in.blocking = capped_sum(carry_in.blocking, lingering_work(system_, task, placed));
        if (placed.task == task) {
            carry_in.own = &times;
        } else {
            // Any job that arrived less than its lifetime before the window may run in it.
            const Demand jobs{source.period, {}, lifetime_of(system_, placed)};
            carry_in.rivals.push_back({&times, jobs, jobs});
        }
    }
    const std::int64_t left_before = multiplications_left_;
    WindowSearch search(horizon, good_enough, multiplications_left_);
    if (independent) {
        search.convolve(carry_in, search.survey(carry_in, chernoff_bound, true));
        if (search.best() > good_enough && suits_inflation(system_, level, carry_in)) {
            const Counting inflation = inflated(carry_in);
            search.convolve(inflation, search.survey(inflation, chernoff_bound, false));
        }
    } else {
        search.survey(carry_in, cantelli_bound, true);
    }
    system_.work += 2 * (left_before - multiplications_left_);
    return search.best();
}

} // namespace surely::rta
