#pragma once

#include "analyzer/response/demand.hpp"
#include "analyzer/search/trials.hpp"

#include <cstddef>
#include <optional>
#include <vector>

namespace surely {

/// The scheduling points of every level (Lehoczky, Sha and Ding): the instants at which its demand may be met, each
/// with the time left over. They give margins directly, but in floating point and with blocking as it stands, so
/// they only tell the exact search where to start. There are none unless every real-time task asks for sure, is not
/// sliced and has its deadline within its period.
class SchedulingPoints {
public:
    /// Takes as many levels as `trials` allows, the least urgent first. The model must outlive it.
    SchedulingPoints(const Model& model, Trials& trials);

    [[nodiscard]] std::optional<Duration> max_wcet(std::size_t task, Trials& trials) const;

    /// With the task's releases up to `jitter` late.
    [[nodiscard]] std::optional<Duration> min_period(std::size_t task, Duration jitter, Trials& trials) const;

    /// A matrix with a row for each point and two columns, its time and its slack, stored by columns.
    using Matrix = std::vector<double>;

private:
    struct LevelPoints {
        std::size_t task = 0;
        Matrix all{};
        Matrix best{}; ///< a few that are likely to decide
    };

    template <typename Need>
    double greatest_need(const Need& need, Trials& trials) const;

    const Model& model_;
    std::vector<LevelPoints> levels_;
    std::vector<Demand> demands_;
    std::vector<std::optional<std::size_t>> ranks_;
};

} // namespace surely
