#pragma once

// The times that a kernel enforces. The analysis charges them and the generator writes them into the firmware.
#include "analyzer/target_costs.hpp"
#include "models/model.hpp"

namespace surely {

/// The steps that arming one of the task's timers can take.
Duration timer_search(const Task& task, const JobCosts& own, const TargetCosts& costs);

/// What the kernel does on the budget of one job: its locks, and arming its deadline timer.
Duration kernel_work_in_job(const Task& task, const JobCosts& own, const TargetCosts& costs);

/// The budget of one slice, or of a job that has none. A job that keeps to its wcet never uses it up.
Duration slice_budget(const Task& task, const JobCosts& own, const TargetCosts& costs);

/// How long the task can stay in a section on `resource`, or in its non-preemptable one if that is empty.
Duration section_allowance(const Task& task, const std::string& resource, const JobCosts& own,
                           const TargetCosts& costs);

/// How much earlier than a period after the last a source's request is still taken.
Duration source_tolerance(const Model& model, const Task& task, const TargetCosts& costs);

/// A reservation as the kernel runs it: a task above all others, whose job is dropped when it overruns.
Task as_task(const Reservation& reservation);

} // namespace surely
