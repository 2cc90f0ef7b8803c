#include "analyzer/revision/measurement.hpp"

#include <algorithm>

namespace surely {

Measurement measurement_of(std::size_t task, std::optional<std::size_t> mode, std::vector<Duration> samples) {
    constexpr std::int64_t most_bins = 16;
    std::ranges::sort(samples);
    Measurement measurement{.task = task, .mode = mode, .jobs = std::ssize(samples), .longest = samples.back()};
    const Duration width((samples.back() - samples.front()).ns() / most_bins + 1);
    Duration sum{};
    std::int64_t last_bin = -1;
    for (const Duration sample : samples) {
        sum += sample;
        const std::int64_t bin = floor_div(sample - samples.front(), width);
        if (bin != last_bin) {
            measurement.histogram.emplace_back();
            last_bin = bin;
        }
        measurement.histogram.back().up_to = sample;
        ++measurement.histogram.back().jobs;
    }
    measurement.mean = scale(sum, 1, measurement.jobs, Rounding::up);
    return measurement;
}

} // namespace surely
