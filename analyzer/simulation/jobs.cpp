// A job's life: release, deadline, budget and end.
#include "analyzer/response/demand.hpp"
#include "analyzer/simulation/engine.hpp"

#include <algorithm>

namespace surely::sim {
namespace {

/// `newer` jobs were released after it.
Duration queued_arrival(const Runner& runner, std::int64_t newer) {
    return runner.last_nominal - runner.role->lead - runner.role->period * newer;
}

/// Of the oldest job that has neither ended nor missed.
Duration next_deadline(const Runner& runner) {
    if (runner.job.role == nullptr || !runner.role->has_deadlines) {
        return Duration::max();
    }
    if (!runner.job.missed) {
        return runner.job.deadline;
    }
    if (runner.queued == runner.queued_late) {
        return Duration::max();
    }
    return capped_sum(queued_arrival(runner, runner.queued - runner.queued_late - 1), runner.role->deadline);
}

/// A job that spans a change is promised only what both configurations promise.
bool is_sure(const Runner& runner) {
    return runner.role->granted == Guarantee::sure && runner.job.role->granted == Guarantee::sure &&
           runner.role->enabled;
}

} // namespace

/// A runner has one timer for its releases and its deadlines. A job that ends leaves it set: waking early is harmless.
void Engine::wake(Runner& runner, bool may_release) {
    while (next_deadline(runner) <= now_ && now_ < Duration::max()) {
        judge_deadline(runner);
    }
    if (may_release && runner.next_release <= now_) {
        release(runner);
    }
    timers_.set(runner.index, std::max(0_ns, std::min(runner.next_release, next_deadline(runner))).ns());
}

void Engine::release(Runner& runner) {
    const Role& role = *runner.role;
    const bool left_out = runner.job.demoted || (role.held_back && governor_.is_pending());
    if (runner.next_slice == 0) {
        if (role.has_deadlines) {
            const Duration deadline = capped_sum(runner.next_nominal - role.lead, role.deadline);
            tell(Event::Kind::release, runner, now_, now_);
            tell(Event::Kind::deadline, runner, deadline, deadline);
        }
        runner.last_nominal = runner.next_nominal;
        runner.next_nominal = role.period.is_zero() ? Duration::max() : capped_sum(runner.next_nominal, role.period);
        left_out ? drop(runner, 1) : admit_job(runner);
    }
    if (runner.job.role != nullptr && !left_out) {
        ++runner.grants;
        if (!ready_.has(runner.index)) {
            refill(runner);
            enter(runner);
        }
        if (role.blocks && !role.steps.empty()) {
            take(runner);
        }
    }
    runner.next_slice = runner.next_slice + 1 == role.slices ? 0 : runner.next_slice + 1;
    plan_release(runner);
}

void Engine::admit_job(Runner& runner) {
    if (runner.job.role == nullptr) {
        begin_job(runner, queued_arrival(runner, 0));
    } else if (runner.job.borrows) {
        runner.job.borrows = false;
        drop(runner, 1);
    } else {
        ++runner.queued;
    }
}

void Engine::plan_release(Runner& runner) {
    const Role& role = *runner.role;
    Duration nominal = runner.next_nominal;
    if (runner.next_slice > 0) {
        nominal = capped_sum(runner.last_nominal, Duration(role.period.ns() / role.slices) * runner.next_slice);
    } else if (!role.enabled || runner.terminated || nominal >= role.end) {
        runner.next_release = Duration::max();
        return;
    } else if (!role.jitter.is_zero()) {
        runner.delay = times_.up_to(role.jitter);
    }
    const Duration due = (role.on_grid ? next_tick(nominal) : nominal) - role.lead;
    runner.next_release = std::max(role.start, capped_sum(due, runner.delay));
}

Duration Engine::next_tick(Duration time) const {
    const Duration past = plan_.tick.is_zero() ? 0_ns : time % plan_.tick;
    return past.is_zero() ? time : capped_sum(time, plan_.tick - past);
}

void Engine::judge_deadline(Runner& runner) {
    ++runner.result.misses;
    runner.result.broken |= is_sure(runner);
    tell(Event::Kind::miss, runner, now_, now_);
    if (runner.job.missed) {
        ++runner.queued_late;
    } else {
        runner.job.missed = true;
        // After an overrun the fault is the task's own, and `on_overrun` has dealt with it.
        runner.job.doomed = runner.role->on_miss == MissPolicy::abort && !(runner.job.overran && runner.role->metered);
    }
    note_violation(runner);
    if (runner.job.doomed && runner.held.empty()) {
        abort_job(runner);
    }
}

void Engine::begin_job(Runner& runner, Duration arrival) {
    const Role& role = *runner.role;
    Job& job = runner.job;
    job.role = &role;
    job.arrival = arrival;
    job.deadline = capped_sum(arrival, role.deadline);
    job.need = times_.cost_of(role, arrival);
    job.done = {};
    job.limit = role.cost;
    job.step = 0;
}

void Engine::complete_job(Runner& runner) {
    const Role& role = *runner.role;
    if (role.period.is_zero() && now_ < role.end) {
        begin_job(runner, now_);
        return;
    }
    if (role.has_deadlines) {
        const Job& job = runner.job;
        const Duration response = now_ - job.arrival;
        SimulatedTask& result = runner.result;
        ++result.jobs;
        result.max_response = std::max(result.max_response.value_or(response), response);
        runner.response_sum += static_cast<double>(response.ns());
        result.broken |= is_sure(runner) && response > std::max(role.bound, job.role->bound);
        show(nullptr);
        tell(Event::Kind::completion, runner, job.arrival, now_);
    }
    end_job(runner);
}

void Engine::end_job(Runner& runner) {
    runner.job = {};
    if (runner.queued == 0) {
        runner.grants = 0;
        ready_.remove(runner.index);
        return;
    }
    begin_job(runner, queued_arrival(runner, --runner.queued));
    if (runner.queued_late > 0) {
        --runner.queued_late;
        runner.job.missed = true;
    }
    if (runner.role->slices == 1 && runner.grants > runner.queued) {
        refill(runner);
    }
    enter(runner);
}

void Engine::overrun(Runner& runner) {
    runner.job.overran = true;
    runner.job.limit = Duration::max();
    ++runner.result.overruns;
    tell(Event::Kind::overrun, runner, now_, now_);
    if (!runner.role->metered) {
        return;
    }
    note_violation(runner);
    switch (runner.role->on_overrun) {
    case OverrunPolicy::defer:
        borrow(runner);
        break;
    case OverrunPolicy::demote:
        drop_queue(runner);
        runner.job.demoted = true;
        enter(runner);
        break;
    case OverrunPolicy::terminate:
        runner.terminated = true;
        runner.next_slice = 0;
        plan_release(runner);
        drop_queue(runner);
        abort_job(runner);
        break;
    case OverrunPolicy::abort:
        runner.budget = {};
        abort_job(runner);
        break;
    }
}

/// The job takes the place of the next one, so the task is back on its grid as soon as it ends.
void Engine::borrow(Runner& runner) {
    runner.job.limit = capped_sum(runner.job.done, runner.role->cost);
    if (runner.queued == 0) {
        runner.job.borrows = true;
        return;
    }
    drop(runner, 1);
    --runner.queued;
    runner.queued_late = std::max<std::int64_t>(0, runner.queued_late - 1);
}

void Engine::refill(Runner& runner) {
    if (runner.grants == 0) {
        ready_.remove(runner.index);
        return;
    }
    --runner.grants;
    runner.budget = runner.role->budget;
}

void Engine::abort_job(Runner& runner) {
    drop(runner, 1 + runner.queued_late);
    runner.queued -= runner.queued_late;
    runner.queued_late = 0;
    runner.grants = std::min(runner.grants, runner.queued * runner.role->slices);
    end_job(runner);
}

void Engine::drop(Runner& runner, std::int64_t jobs) {
    if (jobs > 0) {
        runner.result.dropped += jobs;
        tell(Event::Kind::drop, runner, now_, now_);
    }
}

/// The budgets of the dropped jobs go with them.
void Engine::drop_queue(Runner& runner) {
    drop(runner, runner.queued);
    runner.grants = std::max<std::int64_t>(0, runner.grants - runner.queued * runner.role->slices);
    runner.queued = 0;
    runner.queued_late = 0;
}

} // namespace surely::sim
