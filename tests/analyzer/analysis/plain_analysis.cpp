#include "tests/analyzer/analysis/plain_analysis.hpp"

#include "tests/analyzer/analysis/models.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <string>

namespace surely::analysis_test {
namespace {

/// Less is more urgent: the band, then the priority.
using Place = std::array<std::int64_t, 4>;
constexpr Place no_place{2, 0, 0, 0};
using Places = std::vector<Place>;
using Names = std::set<std::string>;

Place own_place(const Model& model, std::size_t index) {
    const Task& task = model.tasks[index];
    const auto line = static_cast<std::int64_t>(index);
    if (!task.enabled || task.guarantee == Guarantee::best_effort) {
        return no_place;
    }
    if (model.platform.priorities == PriorityOrder::explicit_priorities) {
        return {0, *task.priority * (model.platform.priority_direction == PriorityDirection::larger_first ? -1 : 1)};
    }
    return model.platform.priorities == PriorityOrder::rate_monotonic
               ? Place{0, task.period.ns(), deadline_of(task).ns(), line}
               : Place{0, deadline_of(task).ns(), task.period.ns(), line};
}

/// `names` and all that is taken within them, at any depth.
Names with_inner(const Model& model, Names names) {
    for (std::size_t before = 0; before != names.size() && model.platform.locking == Locking::inheritance;) {
        before = names.size();
        for (const Task& task : model.tasks) {
            for (const ResourceUse& use : task.uses) {
                if (task.enabled && names.contains(use.within)) {
                    names.insert(use.resource);
                }
            }
        }
    }
    return names;
}

Names used_by(const Task& task) {
    Names names;
    for (const ResourceUse& use : task.uses) {
        names.insert(use.resource);
    }
    return names;
}

bool plain_deadlock(const Model& model, const Task& waiter) {
    if (model.platform.locking == Locking::ceiling) {
        return false;
    }
    std::vector<std::pair<const Task*, const ResourceUse*>> nested;
    for (const Task& task : model.tasks) {
        for (const ResourceUse& use : task.uses) {
            if (task.enabled && !use.within.empty()) {
                nested.emplace_back(&task, &use);
            }
        }
    }
    for (const auto& [one, first] : nested) {
        for (const auto& [other, second] : nested) {
            if (one != other && with_inner(model, {first->resource}).contains(second->within) &&
                with_inner(model, {second->resource}).contains(first->within) &&
                with_inner(model, used_by(waiter)).contains(first->resource)) {
                return true;
            }
        }
    }
    return false;
}

/// Tries every way to give each lower task from `next` on at most one of the `free` resources.
Duration longest_choice(const Model& model, const std::vector<std::vector<ResourceUse>>& lower, std::size_t next,
                        Names& free) {
    if (next == lower.size()) {
        return {};
    }
    Duration longest = longest_choice(model, lower, next + 1, free);
    for (const ResourceUse& use : lower[next]) {
        if (free.erase(use.resource) > 0) {
            const bool adds_up = model.platform.locking == Locking::inheritance;
            longest = std::max(longest, use.hold + (adds_up ? longest_choice(model, lower, next + 1, free) : 0_ns));
            free.insert(use.resource);
        }
    }
    return longest;
}

Duration plain_blocking(const Model& model, const Places& places, std::size_t blocked) {
    Names reaching{"(mask)"};
    std::vector<std::vector<ResourceUse>> lower;
    for (std::size_t index = 0; index < places.size(); ++index) {
        const Task& task = model.tasks[index];
        if (places[index] <= places[blocked]) {
            reaching.merge(used_by(task));
        } else if (task.enabled) {
            lower.push_back(task.uses);
            if (!task.nonpreemptive.is_zero()) {
                lower.back().push_back({"(mask)", task.nonpreemptive});
            }
        }
    }
    reaching = with_inner(model, reaching);
    return longest_choice(model, lower, 0, reaching) + model.tasks[blocked].blocking;
}

Response response_at(const Model& model, const Places& places, std::size_t own, bool typical) {
    const auto demand_of = [&](const Task& task) {
        return Demand{task.period, typical ? typical_of(task) : task.wcet, task.jitter};
    };
    std::vector<Demand> others;
    for (const Reservation& overhead : model.platform.overheads) {
        others.push_back({overhead.period, overhead.wcet, overhead.jitter});
    }
    for (std::size_t index = 0; index < places.size(); ++index) {
        if (index != own && places[index] <= places[own]) {
            others.push_back(demand_of(model.tasks[index]));
        }
    }
    const Demand demand = demand_of(model.tasks[own]);
    const std::int64_t jobs = floor_div(common_period, demand.period);
    Duration load = demand.cost * jobs;
    for (const Demand& other : others) {
        load += other.cost * floor_div(common_period, other.period);
    }
    if (load > common_period || plain_deadlock(model, model.tasks[own])) {
        return {};
    }
    return {plain_response(demand, plain_blocking(model, places, own), others, 3 * jobs)};
}

bool everyone_passes(const Model& model, const Places& places, const std::vector<TaskResult>& results) {
    for (std::size_t index = 0; index < places.size(); ++index) {
        if (places[index] != no_place &&
            !meets(response_at(model, places, index, results[index].granted == Guarantee::maybe),
                   deadline_of(model.tasks[index]))) {
            return false;
        }
    }
    return true;
}

std::size_t rank_among(const Places& places, std::size_t own) {
    const std::set<Place> distinct(places.begin(), places.end());
    return static_cast<std::size_t>(std::distance(distinct.begin(), distinct.upper_bound(places[own])));
}

} // namespace

Duration plain_response(const Demand& own, Duration blocking, const std::vector<Demand>& others,
                        std::int64_t most_jobs) {
    Duration worst;
    Duration window;
    for (std::int64_t jobs = 1; jobs <= most_jobs; ++jobs) {
        for (Duration demand = window + 1_ns; demand > window;) {
            window = demand;
            demand = blocking + own.cost * jobs;
            for (const Demand& other : others) {
                demand += other.cost * ceil_div(window + other.jitter, other.period);
            }
        }
        worst = std::max(worst, window + own.jitter - own.period * (jobs - 1));
        if (window + own.jitter <= own.period * jobs) {
            break;
        }
    }
    return worst;
}

std::vector<TaskResult> plain_analysis(const Model& model) {
    std::vector<TaskResult> results;
    Places written;
    std::vector<std::size_t> order;
    for (const Task& task : model.tasks) {
        written.push_back(own_place(model, results.size()));
        if (written.back() != no_place) {
            order.push_back(results.size());
        }
        results.push_back({task.guarantee, task.enabled ? Guarantee::best_effort : task.guarantee});
    }
    std::stable_sort(order.begin(), order.end(), [&](std::size_t left, std::size_t right) {
        return std::pair(-model.tasks[left].importance, written[left]) <
               std::pair(-model.tasks[right].importance, written[right]);
    });
    Places places(written.size(), no_place);
    const auto try_place = [&](std::size_t task, Guarantee guarantee, Band band) {
        if (places[task] != no_place) {
            return;
        }
        places[task] = written[task];
        places[task][0] = band == Band::lower ? 1 : 0;
        results[task] = {results[task].requested, guarantee, band};
        if (!everyone_passes(model, places, results)) {
            places[task] = no_place;
            results[task] = {results[task].requested};
        }
    };
    for (const std::size_t task : order) {
        if (results[task].requested == Guarantee::sure) {
            try_place(task, Guarantee::sure, Band::upper);
        }
    }
    for (const std::size_t task : order) {
        try_place(task, Guarantee::maybe, Band::upper);
        try_place(task, Guarantee::maybe, Band::lower);
    }
    for (const std::size_t task : order) {
        TaskResult& result = results[task];
        const Response as_written = response_at(model, written, task, false);
        result.as_written = {rank_among(written, task), plain_blocking(model, written, task), as_written,
                             meets(as_written, deadline_of(model.tasks[task]))};
        if (places[task] != no_place) {
            result.rank = rank_among(places, task);
            result.blocking = plain_blocking(model, places, task);
            result.response = response_at(model, places, task, false);
            result.typical_response = response_at(model, places, task, true);
        }
    }
    return results;
}

} // namespace surely::analysis_test
