#pragma once

#include "models/model.hpp"

#include <cstddef>
#include <vector>

namespace surely {

/// One of the two divides the other.
inline bool are_harmonic(Duration one, Duration other) {
    return (one < other ? other % one : one % other).is_zero();
}

/// Multiples and divisors of `anchor` that lie in `range` and on the grid of `step`. Of each sort, the `each_way`
/// next above and below `near`, and the longest.
std::vector<Duration> harmonics_of(Duration anchor, PeriodRange range, Duration step, Duration near,
                                   std::size_t each_way);

} // namespace surely
