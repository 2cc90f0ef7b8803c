#pragma once

#include "analyzer/simulation/governor.hpp"
#include "analyzer/simulation/job_times.hpp"
#include "analyzer/simulation/min_tree.hpp"
#include "analyzer/simulation/ready_queue.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

namespace surely::sim {

struct Job {
    const Role* role = nullptr; ///< under which it began; null: there is no job
    Duration arrival{};
    Duration deadline{};
    Duration need{};
    Duration done{};
    Duration limit{}; ///< it overruns when it has done this much
    std::size_t step = 0;
    bool missed = false;
    bool overran = false;
    bool demoted = false;
    bool doomed = false;  ///< it is aborted as soon as it holds nothing
    bool borrows = false; ///< it goes on with the next job's budget, and that job is left out
};

/// The state of one role. Its jobs run one at a time, and those that wait are a period apart, so they are a count.
struct Runner {
    const Role* role = nullptr;
    Job job{};
    std::size_t index = 0;
    std::int64_t queued = 0;
    std::int64_t queued_late = 0; ///< how many of the oldest have missed already
    Duration last_nominal{};      ///< of the newest job; its arrival is Role::lead earlier
    Duration next_nominal{};
    Duration next_release{};
    Duration delay{};
    std::int64_t next_slice = 0;
    std::int64_t grants = 0; ///< budgets that have been released and not begun
    Duration budget{};
    Duration turn{};
    std::vector<std::size_t> held{};
    bool terminated = false;
    double response_sum = 0;
    SimulatedTask result{};
};

/// Runs a plan. dispatch.cpp has the processor and the locks, jobs.cpp a job's life, changes.cpp adaptation.
class Engine {
public:
    /// `give_up` is asked now and then, and at every step if there is a sink.
    Engine(const Plan& plan, const SimulationOptions& options, std::function<bool()> give_up);

    /// `tasks` has one entry for each role that stands for a task's jobs or a normal process, in the roles' order.
    Simulation run(Duration horizon);

private:
    struct Lock {
        Runner* holder = nullptr;
        Duration since{};
    };

    // dispatch.cpp
    Runner* pick(Runner& first);
    void advance(Runner& runner, Duration until);
    [[nodiscard]] Duration time_to_next_stop(const Runner& runner) const;
    void settle(Runner& runner);
    void take(Runner& runner);
    void give(Runner& runner);
    void show(const Runner* runner);
    void enter(Runner& runner);
    void follow_ceilings(Runner& runner, std::size_t resource);
    Simulation conclude(Duration horizon);

    // jobs.cpp
    void wake(Runner& runner, bool may_release);
    void release(Runner& runner);
    void admit_job(Runner& runner);
    void plan_release(Runner& runner);
    void judge_deadline(Runner& runner);
    void begin_job(Runner& runner, Duration arrival);
    void complete_job(Runner& runner);
    void end_job(Runner& runner);
    void overrun(Runner& runner);
    void borrow(Runner& runner);
    void refill(Runner& runner);
    void abort_job(Runner& runner);
    void drop(Runner& runner, std::int64_t jobs);
    void drop_queue(Runner& runner);
    [[nodiscard]] Duration next_tick(Duration time) const;

    // changes.cpp
    void adapt();
    void note_violation(const Runner& runner);
    void hold_back();
    void change_role(Runner& runner, const Role& role);
    [[nodiscard]] Duration next_request() const;

    [[nodiscard]] static bool takes_turns(const Runner& runner) { return runner.job.demoted || runner.role->in_class; }
    void tell(Event::Kind kind, const Runner& runner, Duration start, Duration end, std::size_t detail = 0) const {
        if (options_.sink) {
            options_.sink({kind, runner.role->actor, start, end, detail});
        }
    }

    const Plan& plan_;
    const SimulationOptions& options_;
    std::function<bool()> give_up_;
    const Schedule* schedule_;
    JobTimes times_;
    Governor governor_;
    std::vector<ModeRequest> requests_; ///< the latest first
    std::vector<Runner> runners_;
    std::vector<Lock> locks_;
    MinTree timers_;
    ReadyQueue ready_;
    Duration now_{};
    const Runner* shown_ = nullptr;
    Duration shown_since_{};
    Simulation result_{};
};

} // namespace surely::sim
