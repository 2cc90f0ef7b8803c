#include "analyzer/response/sweep.hpp"

#include "analyzer/response/busy_window.hpp"
#include "analyzer/response/release_calendar.hpp"

#include <algorithm>

namespace surely::rta {
namespace {

/// Solves the ranks from the top. Nearly every first job is done within its period, and its window then starts
/// close to that of the rank above. The rest go to the general solver.
class Sweep {
public:
    Sweep(std::span<const Demand> overheads, std::span<const RankedDemand> tasks, WorkLimit limit)
        : tasks_(tasks), first_task_(overheads.size()), table_(overheads, tasks.size()), limit_(limit) {
        solved_.reserve(tasks.size());
        for (const Demand& overhead : overheads) {
            single_jobs_ = capped_sum(single_jobs_, overhead.cost);
        }
    }

    /// Tasks must be asked for in order. With a deadline, the answer is as from response_against.
    Response respond(std::size_t task, std::optional<Duration> deadline) {
        if (task >= end_) {
            take_ranks_through(task);
        }
        const RankedDemand& own = tasks_[task];
        const Duration in_period = own.demand.period - own.demand.jitter;
        const Duration least = capped_sum(single_jobs_, own.blocking);
        Duration window = start_of(least);
        if (own.shares_next_rank || (task > 0 && tasks_[task - 1].shares_next_rank)) {
            // A peer's window may hold several jobs of this task.
            window = std::min(window, std::max(in_period, 1_ns));
        }
        limit_.begin_task();
        for (int round = 0; round < most_rounds && window <= in_period && !limit_.is_reached(); ++round) {
            const Duration demand = next_window(window, own.blocking);
            if (demand <= window && demand < Duration::max()) {
                solved_.push_back({least, demand});
                return {demand + own.demand.jitter};
            }
            window = demand;
        }
        const Subject subject{first_task_ + task, first_task_ + end_, own.blocking, window};
        const Solution solution =
            !deadline ? worst_response(table_, subject, limit_) : response_against(*deadline, table_, subject, limit_);
        solved_.push_back({least, solution.floor});
        return solution.response;
    }

private:
    static constexpr int most_rounds = 1024;

    struct Solved {
        Duration least; ///< its blocking and one job of everything at or above its rank
        Duration window;
    };

    void take_ranks_through(std::size_t task) {
        for (; end_ < tasks_.size() && (end_ <= task || tasks_[end_ - 1].shares_next_rank); ++end_) {
            table_.set(first_task_ + end_, tasks_[end_].demand);
            single_jobs_ = capped_sum(single_jobs_, tasks_[end_].demand.cost);
        }
    }

    Duration next_window(Duration window, Duration blocking) {
        const std::size_t end = first_task_ + end_;
        return end < ReleaseCalendar::fewest_demands ? capped_sum(table_.work(end, window, limit_), blocking)
                                                     : calendar_.next_window(end, window, blocking, limit_);
    }

    /// A window is longer than an earlier task's by at least as much as its `least` is, provided that is not less.
    Duration start_of(Duration least) {
        while (!solved_.empty() && solved_.back().least > least) {
            solved_.pop_back();
        }
        if (solved_.empty() || solved_.back().least.is_zero()) {
            return std::max(least, 1_ns);
        }
        return capped_sum(solved_.back().window, least - solved_.back().least);
    }

    std::span<const RankedDemand> tasks_;
    std::size_t first_task_;
    DemandTable table_;
    ReleaseCalendar calendar_{table_};
    WorkLimit limit_;
    std::size_t end_ = 0;
    Duration single_jobs_;
    std::vector<Solved> solved_;
};

} // namespace

std::vector<Response> response_times(std::span<const Demand> overheads, std::span<const RankedDemand> tasks,
                                     WorkLimit limit) {
    Sweep sweep(overheads, tasks, limit);
    std::vector<Response> responses;
    responses.reserve(tasks.size());
    for (std::size_t task = 0; task < tasks.size(); ++task) {
        responses.push_back(sweep.respond(task, std::nullopt));
    }
    return responses;
}

Finding check_deadlines(std::span<const Demand> overheads, std::span<const RankedDemand> tasks, WorkLimit limit) {
    Sweep sweep(overheads, tasks, limit);
    for (std::size_t task = 0; task < tasks.size(); ++task) {
        const std::optional<Duration> deadline = tasks[task].deadline;
        if (!deadline) {
            continue;
        }
        if (const Response response = sweep.respond(task, deadline); !meets(response, *deadline)) {
            return response.exact ? Finding::one_fails : Finding::undecided;
        }
    }
    return Finding::all_pass;
}

} // namespace surely::rta
