#pragma once

// What the engine runs: a model and its analysis, reduced to the numbers that decide the schedule.
#include "analyzer/simulation/events.hpp"
#include "analyzer/simulation/sections.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace surely::sim {

/// The smaller runs first. Ranks take the even levels, which leaves room for a task that is to lose its ties.
using Urgency = std::size_t;
inline constexpr Urgency overhead_level = 0;
inline constexpr Urgency masked_level = 1; ///< a masked section stops other tasks, not interrupts
inline constexpr Urgency no_ceiling = SIZE_MAX;

constexpr Urgency level_of_rank(std::size_t rank) {
    return 2 * rank;
}

/// Beneath every rank and above the normal classes: the ceiling of a lock that only normal processes use.
inline Urgency lowest_real_time_level(const Model& model) {
    return level_of_rank(model.tasks.size() + 1);
}

/// A task, an overhead or a blocking section, as it behaves in one configuration.
struct Role {
    Actor actor{};
    bool enabled = true;
    bool has_deadlines = false; ///< its jobs are counted and told
    bool blocks = false;        ///< it is inside its first section from its release on
    bool metered = false;       ///< its budget is enforced
    bool on_grid = false;       ///< its releases wait for the tick
    bool held_back = false;     ///< it gets no job while a change is pending
    bool in_class = false;      ///< its level is a normal class, where it takes turns
    Urgency level = overhead_level;
    Urgency emergency_level = 0;

    Duration period{}; ///< zero: a normal process, whose one job of `cost` starts again and again
    Duration deadline = Duration::max();
    Duration start{};
    Duration end = Duration::max();
    Duration lead{};   ///< arrivals lie this much early, so that the first job is released this late
    Duration jitter{}; ///< each release is up to this much later still, at random
    std::int64_t slices = 1;

    Duration cost{};   ///< of a job that uses its wcet
    Duration budget{}; ///< of each slice
    Duration turn{};   ///< in a normal class
    std::vector<Step> steps{};
    OverrunPolicy on_overrun = OverrunPolicy::defer;
    MissPolicy on_miss = MissPolicy::carry_on;

    Duration wcet{}; ///< this and the next two are without the costs that are charged on top
    Duration typical{};
    std::vector<ExecutionPoint> cumulative{}; ///< `execution`, with running sums for probabilities
    bool varies = false;                      ///< false: every job takes `cost`

    Guarantee granted = Guarantee::best_effort;
    std::optional<Duration> bound{};
};

/// One configuration. All schedules of a plan have the same actors in the same order.
struct Schedule {
    std::size_t mode = 0;
    std::vector<Role> roles{};
    std::vector<Urgency> ceilings{}; ///< by resource; the last is that of masked sections
};

struct Plan {
    std::vector<Schedule> schedules{};
    Urgency lowest_real_time = 0;
    Urgency levels = 0;
    Duration tick{};
    bool degrades = false; ///< overload may lead on to the next mode
    std::int64_t degrade_after = 1;
    Duration recover_after{};
};

Role overhead_role(const Overhead& overhead, std::size_t index);

/// For each resource, the level of its most urgent user among the tasks of `roles`.
std::vector<Urgency> resource_ceilings(const Model& model, const std::vector<Role>& roles,
                                       const ResourceNumbers& numbers);

/// Under inheritance no lock has a ceiling.
std::vector<Urgency> ceilings_in_force(const Model& model, const std::vector<Role>& roles,
                                       const ResourceNumbers& numbers);

} // namespace surely::sim
