#include "analyzer/search/harmony.hpp"

#include <algorithm>
#include <cstdint>

namespace surely {
namespace {

/// Divisors are sparse, so the look for them is limited.
constexpr std::int64_t most_numbers_tried = 200;

/// Goes from `start` by `stride` within first..last and keeps `count` of the numbers that give a period.
template <typename PeriodOf>
void collect(std::int64_t start, std::int64_t stride, std::int64_t first, std::int64_t last, std::size_t count,
             const PeriodOf& period_of, std::vector<Duration>& periods) {
    start = stride > 0 ? std::max(start, first) : std::min(start, last);
    for (std::int64_t tried = 0; tried < most_numbers_tried && count > 0 && first <= start && start <= last; ++tried) {
        if (const std::optional<Duration> period = period_of(start)) {
            periods.push_back(*period);
            --count;
        }
        start += stride;
    }
}

} // namespace

std::vector<Duration> harmonics_of(Duration anchor, PeriodRange range, Duration step, Duration near,
                                   std::size_t each_way) {
    const auto if_on_grid = [&](Duration period) {
        return (period % step).is_zero() ? std::optional(period) : std::nullopt;
    };
    std::vector<Duration> periods;
    const auto collect_around = [&](std::int64_t middle, std::int64_t first, std::int64_t last, const auto& period_of) {
        collect(middle, -1, first, last, each_way, period_of, periods);
        collect(middle + 1, 1, first, last, each_way, period_of, periods);
    };

    const auto multiple = [&](std::int64_t times) { return if_on_grid(anchor * times); };
    const std::int64_t fewest_times = ceil_div(range.min, anchor);
    const std::int64_t most_times = floor_div(range.max, anchor);
    collect_around(floor_div(near, anchor), fewest_times, most_times, multiple);
    collect(most_times, -1, fewest_times, most_times, 1, multiple, periods);

    const auto divisor = [&](std::int64_t parts) {
        return anchor.ns() % parts == 0 ? if_on_grid(Duration(anchor.ns() / parts)) : std::nullopt;
    };
    const std::int64_t fewest_parts = ceil_div(anchor, range.max);
    const std::int64_t most_parts = floor_div(anchor, range.min);
    collect_around(floor_div(anchor, near), fewest_parts, most_parts, divisor);
    collect(fewest_parts, 1, fewest_parts, most_parts, 1, divisor, periods);
    return periods;
}

} // namespace surely
