#pragma once

#include "analyzer/response/demand.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace surely::rta {

/// Demands side by side for vector instructions, which have no integer division. The releases in a window t are
/// (t + offset) * rate rounded to the nearest whole number. That product lies at least 1 / (2 period) from a
/// tie and is off by less while t + jitter stays within `longest_vector_window`, so the counts are exact.
struct alignas(64) DemandBlock {
    static constexpr std::size_t size = 8;
    std::array<double, size> offset{}; ///< jitter + (period - 1) / 2
    std::array<double, size> rate{};   ///< 1 / period
    std::array<double, size> cost{};
};

constexpr Duration longest_vector_window{std::int64_t{1} << 48};

/// Sums below this are exact, as all their terms are whole numbers and none is negative.
constexpr double exact_sum_limit = 0x1p53;

inline void store(DemandBlock& block, std::size_t lane, const Demand& demand) {
    // A longer period has one release in every such window, too.
    const auto period = static_cast<double>(std::min(demand.period, longest_vector_window).ns());
    block.offset[lane] = static_cast<double>(demand.jitter.ns()) + (period - 1) / 2;
    block.rate[lane] = 1 / period;
    block.cost[lane] = static_cast<double>(demand.cost.ns());
}

/// The routines for one instruction set. All give the same results.
struct VectorSums {
    const char* name;
    /// The work of the first `count` demands in a window. The block of the next demand must exist.
    double (*work)(const DemandBlock* blocks, std::size_t count, double window);
};

/// Those that this processor can run, fastest first.
std::span<const VectorSums> available_vector_sums();

} // namespace surely::rta
