#pragma once

#include "models/time.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

namespace surely {

/// Work that arrives at most once in each period and is released up to `jitter` late.
struct Demand {
    Duration period{};
    Duration cost{};
    Duration jitter{};
};

/// The most releases in a window of this length: ceil((window + jitter) / period).
inline std::int64_t jobs_within(const Demand& demand, Duration window) {
    const auto span = static_cast<std::uint64_t>(window.ns()) + static_cast<std::uint64_t>(demand.jitter.ns());
    const auto period = static_cast<std::uint64_t>(demand.period.ns());
    if (span <= period) {
        return span == 0 ? 0 : 1;
    }
    // Many processors divide 32-bit numbers several times faster.
    if (span <= std::numeric_limits<std::uint32_t>::max()) {
        return static_cast<std::uint32_t>(span - 1) / static_cast<std::uint32_t>(period) + 1;
    }
    return static_cast<std::int64_t>(std::min<std::uint64_t>((span - 1) / period + 1, Duration::max().ns()));
}

/// The cost of those releases, or Duration::max() if it is no less.
inline Duration work_within(const Demand& demand, Duration window) {
    std::int64_t work = 0;
    return __builtin_mul_overflow(jobs_within(demand, window), demand.cost.ns(), &work) ? Duration::max()
                                                                                        : Duration(work);
}

/// The sum of two times that are not negative, or Duration::max() if it is no less.
inline Duration capped_sum(Duration left, Duration right) {
    std::int64_t sum = 0;
    return __builtin_add_overflow(left.ns(), right.ns(), &sum) ? Duration::max() : Duration(sum);
}

} // namespace surely
