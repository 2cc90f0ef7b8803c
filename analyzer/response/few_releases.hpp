#pragma once

#include "analyzer/response/demand.hpp"

#include <array>
#include <cstddef>
#include <span>
#include <utility>

namespace surely::rta {

/// The work of a handful of demands, for windows that mostly grow: only a demand with a new release is counted again.
class FewReleases {
public:
    static constexpr std::size_t capacity = 12;

    [[nodiscard]] std::size_t size() const { return size_; }

    void add(const Demand& demand) { counts_[size_++] = {&demand, -demand.jitter.ns()}; }

    /// In a window that is not empty. Exact, but capped at Duration::max().
    Duration work(Duration window) {
        const std::span counts(counts_.data(), size_);
        if (std::exchange(window_, window) > window) {
            work_ = {};
            for (Count& count : counts) {
                count.next_release = -count.demand->jitter.ns();
            }
        }
        Duration work = work_;
        for (Count& count : counts) {
            if (count.next_release < window.ns()) {
                work = capped_sum(work, take_releases(count, window));
            }
        }
        return work_ = work;
    }

private:
    struct Count {
        const Demand* demand;
        std::int64_t next_release; ///< the first that is not in work_
    };

    static Duration take_releases(Count& count, Duration window) {
        const Demand& demand = *count.demand;
        const auto period = static_cast<std::uint64_t>(demand.period.ns());
        std::uint64_t since =
            static_cast<std::uint64_t>(window.ns() - 1) - static_cast<std::uint64_t>(count.next_release);
        std::int64_t work = demand.cost.ns();
        if (since >= period) {
            work = __builtin_mul_overflow(since / period + 1, work, &work) ? Duration::max().ns() : work;
            since %= period;
        }
        count.next_release = capped_sum(window, Duration(static_cast<std::int64_t>(period - 1 - since))).ns();
        return Duration(work);
    }

    std::array<Count, capacity> counts_;
    std::size_t size_ = 0;
    Duration window_;
    Duration work_;
};

} // namespace surely::rta
