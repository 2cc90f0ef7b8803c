#include "analyzer/simulation/job_times.hpp"

#include "analyzer/response/demand.hpp"

#include <algorithm>
#include <ranges>

namespace surely::sim {

Duration JobTimes::cost_of(const Role& role, Duration arrival) {
    return role.varies ? std::max(1_ns, capped_sum(own_time(role, arrival), role.cost - role.wcet)) : role.cost;
}

Duration JobTimes::up_to(Duration most) {
    __extension__ using Wide = unsigned __int128;
    const auto choices = static_cast<std::uint64_t>(most.ns()) + 1;
    return Duration(static_cast<std::int64_t>(Wide{random_()} * choices >> 64U));
}

Duration JobTimes::own_time(const Role& role, Duration arrival) {
    const Duration when = std::max(arrival, role.start);
    for (const InjectedLoad& load : options_.loads | std::views::reverse) {
        if (load.task == role.actor.index && load.from <= when && when < load.until) {
            return load.time ? *load.time : scale(role.wcet, load.permille, 1000, Rounding::up);
        }
    }
    if (options_.times == ExecutionTimes::random) {
        return random_time(role);
    }
    return options_.times == ExecutionTimes::typical ? role.typical : role.wcet;
}

Duration JobTimes::random_time(const Role& role) {
    if (!role.cumulative.empty()) {
        const double drawn = static_cast<double>(random_() >> 11U) * 0x1p-53;
        const auto last = role.cumulative.end() - 1;
        return std::ranges::upper_bound(role.cumulative.begin(), last, drawn, {}, &ExecutionPoint::probability)->time;
    }
    if (role.typical == role.wcet) {
        return role.wcet - up_to(Duration(role.wcet.ns() / 2));
    }
    // Even above `typical` with probability typical / wcet, and otherwise even below it: the mean is `typical`.
    const Duration drawn = up_to(role.wcet);
    return drawn < role.typical ? role.typical + up_to(role.wcet - role.typical) : up_to(role.typical);
}

} // namespace surely::sim
