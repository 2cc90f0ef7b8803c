#pragma once

// Timing and printing for the benchmarks. Times are processor time, which other load disturbs least.
#include <fmt/core.h>

#include <algorithm>
#include <cstddef>
#include <ctime>
#include <string_view>
#include <vector>

namespace surely::bench {

/// Processor seconds used by all threads of this process.
inline double cpu_seconds() {
    timespec now{};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

/// Keeps the compiler from dropping the work that made `value`.
template <typename Value>
void keep(const Value& value) {
    asm volatile("" : : "g"(&value) : "memory");
}

/// Processor seconds of one call of `work`, which is repeated in doubling batches for `at_least` seconds.
template <typename Work>
double seconds_each(const Work& work, double at_least = 0.02) {
    const double start = cpu_seconds();
    std::size_t calls = 0;
    for (std::size_t batch = 1;; batch *= 2) {
        for (std::size_t call = 0; call < batch; ++call) {
            work();
        }
        calls += batch;
        if (const double spent = cpu_seconds() - start; spent >= at_least) {
            return spent / static_cast<double>(calls);
        }
    }
}

inline double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values.at(values.size() / 2);
}

inline void print_figure(std::string_view what, double figure, std::string_view unit, std::string_view remark = {}) {
    fmt::print("{:<66} {:>10.4g} {:<8} {}\n", what, figure, unit, remark);
}

inline void print_at_least(std::string_view what, double figure, double target, std::string_view unit) {
    print_figure(what, figure, unit, fmt::format("target >= {:g}: {}", target, figure >= target ? "met" : "MISSED"));
}

inline void print_at_most(std::string_view what, double figure, double target, std::string_view unit) {
    print_figure(what, figure, unit, fmt::format("target <= {:g}: {}", target, figure <= target ? "met" : "MISSED"));
}

} // namespace surely::bench
