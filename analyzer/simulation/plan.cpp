#include "analyzer/simulation/plan.hpp"

#include <algorithm>

namespace surely::sim {

Role overhead_role(const Overhead& overhead, std::size_t index) {
    return {.actor = {Actor::Kind::overhead, index},
            .enabled = !overhead.cost.is_zero(),
            .period = overhead.period,
            .lead = overhead.jitter,
            .cost = overhead.cost};
}

std::vector<Urgency> resource_ceilings(const Model& model, const std::vector<Role>& roles,
                                       const ResourceNumbers& numbers) {
    std::vector<Urgency> ceilings(numbers.mask() + 1, lowest_real_time_level(model));
    ceilings.back() = masked_level;
    for (const Role& role : roles) {
        if (role.enabled && role.actor.kind == Actor::Kind::task) {
            for (const ResourceUse& use : model.tasks[role.actor.index].uses) {
                Urgency& ceiling = ceilings[numbers.of(use.resource)];
                ceiling = std::min(ceiling, role.level);
            }
        }
    }
    return ceilings;
}

std::vector<Urgency> ceilings_in_force(const Model& model, const std::vector<Role>& roles,
                                       const ResourceNumbers& numbers) {
    std::vector<Urgency> ceilings = resource_ceilings(model, roles, numbers);
    if (model.platform.locking == Locking::inheritance) {
        std::fill(ceilings.begin(), ceilings.end() - 1, no_ceiling);
    }
    return ceilings;
}

} // namespace surely::sim
