#pragma once

#include "models/time.hpp"

#include <string>
#include <vector>

namespace surely {

/// Kernel work that recurs above every task.
struct KernelLoad {
    std::string name{};
    Duration period{};
    Duration cost{};
    Duration jitter{};
};

/// What a kernel adds to a model, as plain data. All zero: an ideal processor.
struct TargetCosts {
    Duration tick{};             ///< the tick in force; zero: the model's own, if it has one
    Duration tick_cost{};        ///< every tick
    Duration release_cost{};     ///< every release of any task, paid above all tasks
    Duration job_cost{};         ///< every job (or slice): the switches to and from it, and its budget
    Duration lock_cost{};        ///< every lock with its unlock; lengthens the job and the hold
    Duration masked_cost{};      ///< entering and leaving a non-preemptable section
    Duration interrupt_cost{};   ///< every interrupt of a reservation
    Duration longest_masked{};   ///< the kernel's longest masked stretch: blocks every task
    Duration timer_resolution{}; ///< budgets and loads round up to this
    std::vector<KernelLoad> loads{};
};

} // namespace surely
