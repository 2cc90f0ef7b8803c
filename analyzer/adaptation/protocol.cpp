#include "analyzer/adaptation/protocol.hpp"

#include "analyzer/response/level.hpp"
#include "analyzer/response/slices.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace surely {
namespace {

/// At a utilisation of exactly 1 there are idle instants, though none has room for any work.
std::optional<Duration> full_busy_period(const Level& level) {
    constexpr std::size_t most_terms = 4'000'000;
    Duration window = 1_ns;
    for (std::size_t terms = 0; terms < most_terms && window < Duration::max(); terms += level.interferers.size()) {
        const Duration demand = demand_within(level, window, 0);
        if (demand <= window) {
            return demand;
        }
        window = demand;
    }
    return std::nullopt;
}

bool same_jobs(const Task& left, const Task& right) {
    return left.period == right.period && left.wcet == right.wcet && deadline_of(left) == deadline_of(right);
}

} // namespace

std::size_t lowest_sure_rank(const Analysis& analysis) {
    std::size_t lowest = 0;
    for (const TaskResult& result : analysis.tasks) {
        if (result.granted == Guarantee::sure) {
            lowest = std::max(lowest, result.rank.value_or(0));
        }
    }
    return lowest;
}

// The request falls in a busy period of the overheads and the tasks down to the last sure one. From that period's
// start to the idle instant the processor does their work, at most one job of each held-back task and one section of
// each task in a normal class. The change itself is one of the kernel's masked stretches.
std::optional<Duration> change_latency(const Model& model, const Analysis& analysis) {
    const Workload& workload = analysis.workload;
    const std::size_t lowest_sure = lowest_sure_rank(analysis);
    Level level;
    for (std::size_t index = 0; index < workload.overheads.size(); ++index) {
        const Overhead& overhead = workload.overheads[index];
        level.interferers.push_back({{overhead.period, overhead.cost, overhead.jitter}, true, index});
    }
    Duration once = capped_sum(workload.kernel_blocking, workload.kernel_blocking);
    for (std::size_t index = 0; index < model.tasks.size(); ++index) {
        const Task& task = model.tasks[index];
        const ChargedTask& charged = workload.tasks[index];
        const TaskResult& result = analysis.tasks[index];
        if (!task.enabled) {
            continue;
        }
        once = capped_sum(once, charged.blocking);
        if (is_held_back(result, lowest_sure)) {
            once = capped_sum(once, charged.cost);
        } else if (result.rank) {
            level.interferers.push_back({slice_of(task, charged, JobTime::worst_case).demand, false, index});
        }
        if (!result.rank || task.on_overrun == OverrunPolicy::demote) {
            once = capped_sum(once, longest_section(charged));
        }
    }
    if (once == Duration::max()) {
        return std::nullopt;
    }
    if (once.is_zero()) {
        if (const std::optional<Duration> busy = full_busy_period(level)) {
            return busy;
        }
    }
    level.own = {Duration::max(), std::max(once, 1_ns), {}};
    return solve(level).time;
}

std::string carry_over_hazard(const Admitted& from, const Admitted& to) {
    const Platform& platform = to.model.platform;
    for (std::size_t index = 0; index < to.model.tasks.size(); ++index) {
        const Task& before = from.model.tasks[index];
        const Task& after = to.model.tasks[index];
        if (!before.enabled) {
            continue;
        }
        // Under a ceiling whoever holds a lock is real-time work, so none is held at an idle instant.
        const bool was_normal = !from.analysis.tasks[index].rank;
        const bool may_hold = (was_normal || before.on_overrun == OverrunPolicy::demote) &&
                              platform.locking == Locking::inheritance && !after.uses.empty();
        if (may_hold && !after.enabled) {
            return fmt::format("{} could be switched off while it holds a lock; leave it on, or use ceiling locks.",
                               after.name);
        }
        if (!to.analysis.tasks[index].rank) {
            continue;
        }
        if (after.slices > 1 && after.guarantee == Guarantee::sure && !same_jobs(before, after)) {
            return fmt::format("The change could come between two slices of a job of {}, whose times it alters; give "
                               "that task the same times throughout, or no slices.",
                               after.name);
        }
        // A budget holds a promoted job back until its next release, but not while it has a lock.
        if (was_normal && (may_hold || platform.scheduler == Scheduler::co)) {
            return fmt::format("{} could bring an unfinished best-effort job into the real-time band; make it at "
                               "least maybe wherever it runs, or switch it off where it is not.",
                               after.name);
        }
    }
    return {};
}

} // namespace surely
