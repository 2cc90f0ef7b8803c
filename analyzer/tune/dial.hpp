#pragma once

#include "models/model.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>

namespace surely {

/// The steps in which periods move.
struct PeriodGrid {
    enum class Kind : std::uint8_t {
        written_tick, ///< every period must lie on it
        chosen_tick,  ///< it follows the periods, so a wanted period may stay off it
        decimal,      ///< there is no tick: it only keeps figures short, and the ends of a range count too
    };
    Kind kind = Kind::decimal;
    Duration step{};
};

/// The periods that one task may take, as rising notches from `first` to `last`.
struct Dial {
    std::size_t task = 0;
    Duration wanted{};
    PeriodRange range{};
    double elasticity = 1;
    PeriodGrid grid{};
    std::int64_t first = 0;
    std::int64_t last = 0;
    std::int64_t nearest = 0;            ///< to the wanted period
    std::optional<std::int64_t> exact{}; ///< the notch that stands for the wanted period itself

    [[nodiscard]] Duration period(std::int64_t notch) const;
    [[nodiscard]] double distance(Duration period) const;
    [[nodiscard]] double distance(std::int64_t notch) const { return distance(period(notch)); }
};

/// It has a `period_range` and an elasticity above zero, and takes processor time as a real-time task.
bool is_tunable(const Task& task);

/// Empty if the task is not tunable or its range holds no period of the grid.
std::optional<Dial> dial_of(const Model& model, std::size_t task, PeriodGrid grid);

} // namespace surely
