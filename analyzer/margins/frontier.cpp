#include "analyzer/margins/frontier.hpp"

#include "analyzer/search/boundary.hpp"
#include "analyzer/search/structure.hpp"

#include <vector>

namespace surely {
namespace {

/// Admission's choices up to its first refusal. As load rises the first choice changes at most once, then, given the
/// first, the second, and so on. So each placement holds on one stretch of a line.
struct Placement {
    std::vector<std::size_t> among_sure{}; ///< maybe tasks that kept their own priority
    std::optional<std::size_t> refused{};
    friend bool operator==(const Placement&, const Placement&) = default;
};

/// Empty where more load cannot mend the set: a sure task is refused, or there is no maybe task to push down.
std::optional<Placement> hopeful_placement(const Model& variant, Trials& trials) {
    const std::optional<Analysis> analysis = trials.analysis_of(variant, 0);
    if (!analysis) {
        return std::nullopt;
    }
    Placement placement;
    for (const std::size_t task : admission_order(variant, *analysis)) {
        const TaskResult& result = analysis->tasks[task];
        if (result.requested == Guarantee::sure && result.granted != Guarantee::sure) {
            return std::nullopt;
        }
        if (result.requested == Guarantee::sure || placement.refused) {
            continue;
        }
        if (result.granted == Guarantee::best_effort) {
            placement.refused = task;
        } else if (result.band == Band::upper) {
            placement.among_sure.push_back(task);
        }
    }
    return placement.refused && placement.among_sure.empty() ? std::nullopt : std::optional(placement);
}

std::int64_t direction(const Line& line) {
    return line.hardest < line.easiest ? -1 : 1;
}

Verdict verdict_along(const Line& line, Trials& trials) {
    return [&](std::int64_t value) {
        const bool passes = line.ask_target ? trials.is_viable(line.at(value)) : trials.passes(line.at(value));
        if (passes) {
            line.passed(value);
        }
        return passes;
    };
}

} // namespace

std::optional<std::int64_t> last_passing(const Line& line, Trials& trials) {
    const Verdict passes = verdict_along(line, trials);
    if (!line.easiest_passes && !passes(line.easiest)) {
        return std::nullopt;
    }
    const std::int64_t beyond = line.hardest + direction(line);
    const std::optional<std::int64_t> guess = line.guess && line.easiest != line.hardest ? line.guess() : std::nullopt;
    return guess ? boundary_near(line.easiest, beyond, *guess, passes) : boundary(line.easiest, beyond, passes);
}

void search_placements(const Line& line, Trials& trials) {
    const Verdict passes = verdict_along(line, trials);
    const std::int64_t beyond = line.hardest + direction(line);
    for (std::int64_t start = line.easiest; start != beyond;) {
        const std::optional<Placement> placement = hopeful_placement(line.at(start), trials);
        if (!placement) {
            return;
        }
        std::int64_t end = boundary(
            start, beyond, [&](std::int64_t value) { return hopeful_placement(line.at(value), trials) == placement; });
        if (!placement->refused && passes(end)) {
            end = boundary_near(end, beyond, end, passes);
        }
        start = end + direction(line);
    }
}

} // namespace surely
