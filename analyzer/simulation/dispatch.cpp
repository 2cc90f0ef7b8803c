// The simulated processor: who runs, for how long, and who holds what.
#include "analyzer/simulation/engine.hpp"

#include <algorithm>
#include <utility>

namespace surely::sim {
namespace {

const Step* next_step(const Job& job) {
    return job.step < job.role->steps.size() ? &job.role->steps[job.step] : nullptr;
}

const Step* due_step(const Job& job, bool takes) {
    const Step* step = next_step(job);
    return step != nullptr && step->takes == takes && step->at <= job.done ? step : nullptr;
}

Urgency own_level(const Runner& runner) {
    return runner.job.demoted ? runner.role->emergency_level : runner.role->level;
}

bool is_on_budget(const Runner& runner) {
    return runner.role->metered && !runner.job.demoted;
}

} // namespace

Engine::Engine(const Plan& plan, const SimulationOptions& options, std::function<bool()> give_up)
    : plan_(plan), options_(options), give_up_(std::move(give_up)), schedule_(&plan.schedules.front()), times_(options),
      governor_(plan), requests_(options.requests), runners_(schedule_->roles.size()),
      locks_(schedule_->ceilings.size()), timers_(runners_.size()), ready_(runners_.size(), plan.levels) {
    std::ranges::stable_sort(requests_, {}, &ModeRequest::at);
    std::ranges::reverse(requests_);
    result_.changes = ChangeLog(plan.schedules.size());
    for (std::size_t index = 0; index < runners_.size(); ++index) {
        Runner& runner = runners_[index];
        runner.index = index;
        runner.role = &schedule_->roles[index];
        runner.next_nominal = runner.role->start;
        plan_release(runner);
        timers_.set(index, runner.next_release.ns());
    }
}

// A job passes through a dozen small functions, whose calls would cost as much as their work.
[[gnu::flatten]] Simulation Engine::run(Duration horizon) {
    const bool adaptive = plan_.schedules.size() > 1;
    const std::uint64_t poll_mask = options_.sink ? 0 : 0xFFFF;
    for (std::uint64_t steps = 0; now_ < horizon && ((steps & poll_mask) != 0 || !give_up_()); ++steps) {
        if (adaptive) {
            adapt();
        }
        if (timers_.least_key() <= now_.ns()) {
            wake(runners_[timers_.least_index()], true);
            continue;
        }
        const Duration until = std::min({Duration(timers_.least_key()), horizon, adaptive ? next_request() : horizon});
        const Urgency level = ready_.first_level();
        if (level == plan_.levels) {
            show(nullptr);
            result_.idle += until - now_;
            now_ = until;
        } else if (Runner* runner = pick(runners_[ready_.front(level)])) {
            due_step(runner->job, true) != nullptr ? take(*runner) : advance(*runner, until);
        }
    }
    return conclude(horizon);
}

/// The most urgent runner or, if that needs a lock, whoever it waits for. So a holder inherits its waiters' urgency,
/// and a lock that is given back goes to whoever runs next, never to a waiter in particular.
Runner* Engine::pick(Runner& first) {
    Runner* runner = &first;
    for (std::size_t links = 0; links <= locks_.size(); ++links) {
        const Step* step = due_step(runner->job, true);
        if (step == nullptr || locks_[step->resource].holder == nullptr) {
            return runner;
        }
        runner = locks_[step->resource].holder;
    }
    result_.deadlocked = true;
    ready_.remove(first.index);
    return nullptr;
}

void Engine::advance(Runner& runner, Duration until) {
    const Duration to_stop = time_to_next_stop(runner);
    const Duration length = std::min(to_stop, until - now_);
    if (!length.is_zero()) {
        show(&runner);
    }
    now_ += length;
    runner.job.done += length;
    runner.result.cpu += length;
    runner.budget -= length;
    runner.turn -= length;
    if (length == to_stop) {
        settle(runner);
    }
}

/// Neither a budget nor a turn ends inside a section.
Duration Engine::time_to_next_stop(const Runner& runner) const {
    const Job& job = runner.job;
    Duration left = job.need - job.done;
    if (const Step* step = next_step(job)) {
        left = std::min(left, step->at - job.done);
    }
    if (runner.held.empty()) {
        left = std::min(left, job.limit - job.done);
        if (is_on_budget(runner)) {
            left = std::min(left, runner.budget);
        }
        if (takes_turns(runner)) {
            left = std::min(left, runner.turn);
        }
    }
    return std::max(left, 0_ns);
}

void Engine::settle(Runner& runner) {
    Job& job = runner.job;
    if (job.done >= job.need) {
        while (!runner.held.empty()) {
            give(runner);
        }
        complete_job(runner);
        return;
    }
    if (due_step(job, false) != nullptr) {
        ++job.step;
        give(runner);
    }
    if (!runner.held.empty()) {
        return;
    }
    if (job.doomed) {
        abort_job(runner);
    } else if (job.done >= job.limit) {
        overrun(runner);
    } else if (is_on_budget(runner) && runner.budget <= 0_ns) {
        refill(runner);
    } else if (takes_turns(runner) && runner.turn <= 0_ns) {
        enter(runner);
    }
}

void Engine::take(Runner& runner) {
    const std::size_t resource = next_step(runner.job)->resource;
    if (runner.held.empty() && is_on_budget(runner) && runner.budget <= 0_ns) {
        refill(runner);
    } else if (locks_[resource].holder == nullptr) {
        locks_[resource] = {&runner, now_};
        runner.held.push_back(resource);
        ++runner.job.step;
        follow_ceilings(runner, resource);
    }
}

void Engine::give(Runner& runner) {
    const std::size_t resource = runner.held.back();
    const bool masked = resource + 1 == locks_.size();
    tell(masked ? Event::Kind::masked : Event::Kind::hold, runner, locks_[resource].since, now_, masked ? 0 : resource);
    locks_[resource].holder = nullptr;
    runner.held.pop_back();
    follow_ceilings(runner, resource);
}

/// Joins the pieces of an unbroken run into one event.
void Engine::show(const Runner* runner) {
    if (runner != shown_) {
        if (shown_ != nullptr) {
            tell(Event::Kind::run, *shown_, shown_since_, now_);
        }
        shown_ = runner;
        shown_since_ = now_;
    }
}

/// To the back of its level.
void Engine::enter(Runner& runner) {
    runner.turn = runner.role->turn;
    ready_.move_to_back(runner.index, own_level(runner));
}

/// After `resource` was taken or given back.
void Engine::follow_ceilings(Runner& runner, std::size_t resource) {
    Urgency level = own_level(runner);
    if (schedule_->ceilings[resource] < level) {
        for (const std::size_t held : runner.held) {
            level = std::min(level, schedule_->ceilings[held]);
        }
        ready_.move_to_front(runner.index, level);
    }
}

Simulation Engine::conclude(Duration horizon) {
    show(nullptr);
    result_.horizon = now_;
    result_.shortened = now_ < horizon;
    result_.changes.advance_to(now_);
    for (Runner& runner : runners_) {
        if (!result_.shortened) {
            wake(runner, false);
        }
        while (!runner.held.empty()) {
            give(runner);
        }
        SimulatedTask& result = runner.result;
        if (result.jobs > 0) {
            const double mean = runner.response_sum / static_cast<double>(result.jobs);
            result.mean_response = mean < static_cast<double>(result.max_response->ns())
                                       ? Duration(static_cast<std::int64_t>(mean))
                                       : result.max_response;
        }
        if (runner.role->actor.kind == Actor::Kind::overhead) {
            result_.overhead += result.cpu;
        } else if (!runner.role->blocks) {
            result_.tasks.push_back(result);
        }
    }
    result_.ok = std::ranges::none_of(result_.tasks, &SimulatedTask::broken);
    return std::move(result_);
}

} // namespace surely::sim
